package io.scatterloc.receiver.archive;

import io.scatterloc.dsp.cfr.DelayRemover;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Steps through an archive's whole packets. Each run counts its time from zero, so a later run is moved to follow the one
 * before it, by the pause that their clocks show.
 */
public final class ArchiveReader implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(ArchiveReader.class);

    private final RecordLayout layout;
    private final ByteBuffer record;
    private final PacketMeans means;
    private final PacketCfr responses;
    private final DelayRemover delays;
    private final Iterator<SegmentHeader> remaining;
    private final long totalBytes;
    private InputStream in = InputStream.nullInputStream();
    private @Nullable SegmentHeader segment;
    private @Nullable Entry last;
    private Learned learned = new Learned(Path.of(""), "");
    private double offsetSeconds;
    private long readBytes;
    private long damaged;

    /**
     * One packet.
     *
     * @param responses with the tag's delay taken out and no calibration; used again for the next entry
     * @param calibrationSha256 of the file that its run applied
     * @param learned the calibration that its run had learned and applied to it
     * @param newRun whether it is the first of its run
     * @param newOpen whether it is the first since the radio was opened
     */
    public record Entry(
            ArchivedPacket packet,
            PacketCfr responses,
            int run,
            Optional<String> calibrationSha256,
            Optional<Learned> learned,
            boolean newRun,
            boolean newOpen) {}

    /** The text of a calibration file, and the segment whose header holds it. */
    public record Learned(Path segment, String text) {}

    ArchiveReader(Site site, Receiver receiver, List<SegmentHeader> segments) {
        layout = new RecordLayout(site, receiver);
        record = layout.newRecord();
        means = layout.newMeans();
        responses = new PacketCfr(site, receiver, PacketCfr.Detail.POOLED);
        delays = new DelayRemover(site);
        remaining = segments.iterator();
        totalBytes = segments.stream()
                .mapToLong(each -> each.file().toFile().length() - each.bytes())
                .sum();
    }

    /** Null at the end. Records that fail their checksum are left out, with a warning for each segment. */
    public @Nullable Entry next() throws IOException {
        while (true) {
            int bytes = in.readNBytes(record.array(), record.arrayOffset(), record.capacity());
            readBytes += bytes;
            if (bytes < record.capacity()) {
                endSegment(bytes);
                if (!remaining.hasNext()) {
                    return null;
                }
                begin(remaining.next());
            } else if (RecordLayout.intact(record)) {
                last = decode(Objects.requireNonNull(segment));
                return last;
            } else {
                damaged++;
            }
        }
    }

    /** How much has been read, from 0 to 1. */
    public double share() {
        return Math.min(1, (double) readBytes / Math.max(1, totalBytes));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private Entry decode(SegmentHeader from) {
        ArchivedPacket packet = layout.decode(record, offsetSeconds, means);
        boolean newRun = last == null || last.run() != from.run();
        if (last != null
                && (newRun
                        || packet.seen().startSeconds() < last.packet().seen().startSeconds())) {
            Observation before = last.packet().seen();
            double pauseSeconds =
                    Duration.between(before.time(), packet.seen().time()).toMillis() * 1e-3;
            // At least a millisecond, so that rounding cannot put it before the other.
            offsetSeconds += before.startSeconds()
                    + Math.max(1e-3, pauseSeconds)
                    - packet.seen().startSeconds();
            packet = layout.decode(record, offsetSeconds, means);
        }
        boolean newOpen = newRun || last == null || last.packet().openedAtSample() != packet.openedAtSample();
        Observation seen = packet.seen();
        means.store(responses);
        responses.describe(
                packet.startSample(),
                Instant.EPOCH.until(seen.time(), ChronoUnit.NANOS),
                seen.snrDb(),
                packet.overlaps());
        delays.apply(seen.tag(), responses);
        return new Entry(
                packet,
                responses,
                from.run(),
                from.calibrationSha256(),
                Optional.of(learned).filter(each -> !each.text.isEmpty()),
                newRun,
                newOpen);
    }

    private void begin(SegmentHeader next) throws IOException {
        try {
            in = Files.newInputStream(next.file());
            learned = new Learned(next.file(), next.readLearned(in));
            segment = next;
        } catch (NoSuchFileException e) {
            LOG.warn("{} was deleted before its turn, and is left out", next.file());
        }
    }

    private void endSegment(int tornBytes) throws IOException {
        if (segment != null && damaged > 0) {
            LOG.warn("{} has {} damaged records, which are left out", segment.file(), damaged);
        }
        if (segment != null && tornBytes > 0) {
            LOG.warn("{} ends in {} bytes of an unfinished record, which are left out", segment.file(), tornBytes);
        }
        in.close();
        in = InputStream.nullInputStream();
        segment = null;
        damaged = 0;
    }
}
