package io.scatterloc.receiver.control;

import io.scatterloc.formats.Disks;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A recording that a user has asked for, from the radio or from a daemon: its length, its files and how it came out. */
public final class RecordingOrder {
    private static final Logger LOG = LoggerFactory.getLogger(RecordingOrder.class);

    private final Path out;
    private final double rateHz;
    private final long samples;

    /** Throws {@link BadInputException} if the files exist, or would not fit. */
    public RecordingOrder(Path out, Duration duration, double rateHz, int channels) throws IOException {
        this.out = out;
        this.rateHz = rateHz;
        samples = Math.round(duration.toNanos() * 1e-9 * rateHz);
        if (samples == 0) {
            throw new BadInputException("--duration is shorter than one sample; give a length such as 1s");
        }
        checkDestination((double) samples * channels * SampleBuffer.BYTES_PER_SAMPLE);
    }

    /** The length on one channel, lost samples included. */
    public long samples() {
        return samples;
    }

    public String totals(long written, long lost) {
        return String.format(Locale.ROOT, "%.3f s written, %.3f s lost", written / rateHz, lost / rateHz);
    }

    /** Logs the totals and any loss, and says whether the recording reached its length. */
    public boolean conclude(long written, long dropped, long missing, String whyShort) {
        LOG.info("{}: {}", out, totals(written, dropped + missing));
        if (dropped > 0) {
            LOG.warn(
                    "The disk was too slow, or the host too busy, for {} samples, which are marked as gaps; use a faster one, shorten --duration or raise --buffer",
                    dropped);
        }
        if (missing > 0) {
            LOG.warn("The radio lost {} samples, which are marked as gaps", missing);
        }
        boolean whole = written + dropped + missing >= samples;
        if (!whole) {
            LOG.warn(whyShort);
        }
        return whole;
    }

    private void checkDestination(double bytes) throws IOException {
        String base = out.toString().replaceFirst("\\.sigmf-(meta|data)$", "");
        for (String suffix : List.of(".sigmf-meta", ".sigmf-data")) {
            if (Files.exists(Path.of(base + suffix))) {
                throw new BadInputException(base + suffix + " exists already; remove it or choose another name");
            }
        }
        if (Files.isDirectory(out)) {
            throw new BadInputException(out + " is a folder; name the recording, as in " + out.resolve("rx1"));
        }
        long free = Disks.freeBytes(out);
        if (bytes > free) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the recording needs %.2f GB, and the disk of %s has %.2f GB free; shorten --duration",
                    bytes / 1e9,
                    out,
                    free / 1e9));
        }
    }
}
