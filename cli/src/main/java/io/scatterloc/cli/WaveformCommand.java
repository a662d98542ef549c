package io.scatterloc.cli;

import io.scatterloc.formats.loop.LoopSynthesis;
import io.scatterloc.formats.loop.SampleFormat;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

@Command(name = "waveform", description = "Write the samples that a transmitter loops, or print a tag's chips.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class WaveformCommand extends Subcommand {
    /** This is 3 dB over the ratio of the best Zadoff-Chu root, so half of an amplifier's power is given away. */
    private static final double HIGH_PAPR_DB = 6;

    /** An AD9361's and a USRP's interpolation filters are flat over about this share of the sample rate. */
    private static final double FLAT_SHARE_OF_RATE = 0.8;

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(names = "--tx", paramLabel = "ID", description = "The transmitter whose samples are written.")
    private @Nullable String transmitterId;

    @Option(names = "--out", paramLabel = "FILE", description = "With --tx: the file for the raw interleaved samples.")
    private @Nullable Path out;

    @Option(names = "--format", paramLabel = "FORMAT", description = "With --tx: sc16, cf32 or sc8. Default: sc16.")
    private @Nullable SampleFormat format;

    @Option(names = "--rate", paramLabel = "HZ", description = "With --tx: the sample rate. Default: the receiver's.")
    private @Nullable Double rateHz;

    @Option(names = "--overwrite", description = "With --tx: replace the file if it holds something else.")
    private boolean overwrite;

    @Option(names = "--tag", paramLabel = "ID", description = "The tag, in hexadecimal, whose chips are printed.")
    private @Nullable String tagId;

    @Option(names = "--payload", paramLabel = "HEX", description = "With --tag: the payload. Default: 0.")
    private @Nullable String payload;

    @Override
    public Integer call() throws IOException {
        if (transmitterId != null && out != null && tagId == null && payload == null) {
            Site site = SiteFile.read(config);
            writeLoop(site, transmitter(site, transmitterId), out);
        } else if (tagId != null && transmitterId == null && out == null && format == null && rateHz == null) {
            printChips(SiteFile.read(config), tagId);
        } else {
            throw new ParameterException(
                    spec.commandLine(),
                    "give either --tx and --out, with --format and --rate as needed, or --tag, with --payload");
        }
        stderr().flush();
        return ExitCode.OK;
    }

    private void writeLoop(Site site, Transmitter transmitter, Path file) throws IOException {
        Waveform waveform = site.waveform();
        double playedHz = rateHz == null ? site.receivers().get(0).sampleRateHz() : rateHz;
        SampleFormat kind = format == null ? SampleFormat.SC16 : format;
        LoopSynthesis loop = new LoopSynthesis(waveform, transmitter, playedHz);
        byte[] samples = loop.encode(kind);
        if (!overwrite && holdsOther(file, samples)) {
            throw new BadInputException(file + " exists; choose another --out, or give --overwrite");
        }
        if (Files.isDirectory(file)
                || !Files.isDirectory(file.toAbsolutePath().resolve("..").normalize())) {
            throw new BadInputException("cannot write " + file + "; --out must name a file in a folder that exists");
        }
        Files.write(file, samples);
        if (SampleFormat.ofName(file.toString()).orElse(kind) != kind) {
            stderr().println("Warning: the samples are " + kind.word()
                    + ", whatever the file's name says; see --format.");
        }
        stdout().printf(
                        Locale.ROOT,
                        "Wrote %s: %d samples of %s for %s to loop.%n"
                                + "Tune to:         %.0f Hz%n"
                                + "Sample rate:     %.0f Hz%n"
                                + "Peak to average: %.1f dB, with the peak at %.1f of full scale%n",
                        file,
                        loop.samples(),
                        kind.word(),
                        transmitter.id(),
                        waveform.centerHz() + transmitter.offsetHz(),
                        playedHz,
                        loop.paprDb(),
                        LoopSynthesis.PEAK);
        warn(site, transmitter, loop.paprDb(), playedHz);
    }

    private static boolean holdsOther(Path file, byte[] samples) throws IOException {
        return Files.isRegularFile(file)
                && Files.size(file) > 0
                && (Files.size(file) != samples.length || !Arrays.equals(Files.readAllBytes(file), samples));
    }

    private void warn(Site site, Transmitter transmitter, double paprDb, double playedHz) {
        Waveform waveform = site.waveform();
        double lowHz = waveform.centerHz() + waveform.toneHz(transmitter, 0);
        double highHz = waveform.centerHz() + waveform.toneHz(transmitter, waveform.subcarriers() - 1);
        double shiftHz = Math.abs(site.tag().shiftHz());
        stderr().printf(
                        Locale.ROOT,
                        "Warning: sending this may need a licence. It fills %.1f to %.1f MHz, and tags reflect it %.1f MHz above"
                                + " and below that.%n",
                        lowHz / 1e6,
                        highHz / 1e6,
                        shiftHz / 1e6);
        if (paprDb > HIGH_PAPR_DB) {
            stderr().println(
                            "Warning: the site's pilots set the peak-to-average ratio, and pilot_root: 1 gives under 3 dB."
                                    + " Transmitters on different offsets may share a root.");
        }
        if (highHz - lowHz > FLAT_SHARE_OF_RATE * playedHz) {
            stderr().println(
                            "Warning: the comb nearly fills this rate, so the radio's filters will weaken its outer tones"
                                    + " and pass their images; raise --rate if the radio allows.");
        }
        if (transmitter.turnSeconds() > 0) {
            stderr().println("Warning: " + transmitter.id() + " takes turns, and the file has no pauses; switch the"
                    + " transmitter on for its turn_s only.");
        }
    }

    private void printChips(Site site, String id) {
        PacketLayout layout = new PacketLayout(site.tag());
        byte[] bits = layout.encode(
                field("--tag", id, "id_bits", site.tag().idBits()),
                field(
                        "--payload",
                        payload == null ? "0" : payload,
                        "payload_bits",
                        site.tag().payloadBits()));
        StringBuilder line = new StringBuilder();
        for (byte chip : layout.lineCode().encode(bits)) {
            line.append(chip);
        }
        stdout().println(line);
    }

    private static BigInteger field(String option, String text, String key, int bits) {
        return PacketLayout.spellTag(text, bits)
                .map(digits -> new BigInteger(digits, 16))
                .orElseThrow(() -> new BadInputException(
                        option + " " + text + ": write a hexadecimal number that fits tag." + key + " = " + bits));
    }

    private static Transmitter transmitter(Site site, String id) {
        return site.transmitters().stream()
                .filter(each -> each.id().equals(id))
                .findAny()
                .orElseThrow(() -> new BadInputException("the site has no transmitter " + id + "; choose from "
                        + String.join(
                                ", ",
                                site.transmitters().stream()
                                        .map(Transmitter::id)
                                        .toList())));
    }
}
