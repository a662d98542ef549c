package io.scatterloc.receiver.archive;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.formats.csv.CsvText;
import io.scatterloc.formats.npy.CfrSetup;
import io.scatterloc.formats.npy.NpyWriter;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.receiver.pipeline.PacketTap;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes each packet's channel responses as {@code estimate} reads them: an observation for each locked transmitter. */
public final class CfrExport implements PacketTap, Closeable {
    private static final String TAG = "cfr.npy";
    private static final String CARRIER = "carrier.npy";
    private static final String INDEX = "index.csv";
    private static final String SETUP = "setup.json";
    private static final List<String> FILES = List.of(TAG, CARRIER, INDEX, SETUP);

    private final Path folder;
    private final Site site;
    private final Receiver receiver;
    private final NpyWriter tag;
    private final NpyWriter carrier;
    private final Writer index;
    /** All that is kept of an observation, for the set-up's lists. */
    private final IntStream.Builder transmitters = IntStream.builder();

    private long observations;

    private CfrExport(Path folder, Site site, Receiver receiver, PacketCfr.Detail detail) throws IOException {
        this.folder = folder;
        this.site = site;
        this.receiver = receiver;
        PacketCfr sizes = new PacketCfr(site, receiver, detail);
        int tones = site.waveform().subcarriers();
        int antennas = receiver.array().elements();
        tag = new NpyWriter(folder.resolve(TAG), sizes.backscatter(0).capacity(), tones, antennas);
        carrier = new NpyWriter(
                folder.resolve(CARRIER),
                detail == PacketCfr.Detail.POOLED ? 1 : sizes.carrier(0).capacity(),
                tones,
                antennas);
        index = Files.newBufferedWriter(folder.resolve(INDEX));
        index.write("observation,tag,t,time,tx,packet,calibrated\n");
    }

    /** Refuses a folder that cannot take an export, without touching any earlier one. */
    public static void check(Path folder, boolean overwrite) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw unwritable(folder);
        }
        if (!Files.isWritable(folder)) {
            throw unwritable(folder);
        }
        for (String name : FILES) {
            if (!overwrite && Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new BadInputException(
                        folder.resolve(name) + " exists; pass --overwrite, or export to another folder");
            }
        }
    }

    /** Replaces any earlier export, so {@link #check} comes first. An archive's packets are pooled in both bands. */
    public static CfrExport open(Path folder, Site site, Receiver receiver, PacketCfr.Detail detail)
            throws IOException {
        for (String name : FILES) {
            Files.deleteIfExists(folder.resolve(name));
        }
        return new CfrExport(folder, site, receiver, detail);
    }

    @Override
    public void accept(Observation seen, PacketCfr packet) {
        try {
            for (int tx = 0; tx < site.transmitters().size(); tx++) {
                if (packet.backscatter(tx).count() > 0 && packet.carrier(tx).count() > 0) {
                    tag.append(
                            packet.backscatter(tx).rows(),
                            packet.backscatter(tx).count());
                    carrier.append(packet.carrier(tx).rows(), packet.carrier(tx).count());
                    index.write(String.format(
                            Locale.ROOT,
                            "%d,%s,%.7f,%s,%s,%s,%b",
                            observations++,
                            seen.tag(),
                            seen.startSeconds(),
                            ApiJson.time(seen.time()),
                            CsvText.cell(site.transmitters().get(tx).id()),
                            CsvText.cell(seen.packet()),
                            seen.calibrated()));
                    index.write('\n');
                    transmitters.add(tx);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot export to " + folder + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        try (tag;
                carrier;
                index) {
            LinkEstimator links = new LinkEstimator(site, receiver);
            int[] order = transmitters.build().toArray();
            new CfrSetup(
                            site.waveform().centerHz() + site.tag().shiftHz(),
                            site.waveform().centerHz(),
                            site.waveform().spacingHz(),
                            receiver.array(),
                            Arrays.stream(order).mapToObj(links::baselineM).toList(),
                            Arrays.stream(order).mapToObj(links::excessM).toList())
                    .write(folder.resolve(SETUP));
        }
    }

    private static BadInputException unwritable(Path folder) {
        return new BadInputException("cannot export to " + folder + ": it is not a folder that this user can write to");
    }
}
