package io.scatterloc.outputs.inventory;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** When a tag was last heard, and running means of its SNR and of the time between its packets. NaN is unknown. */
final class Reception {
    /** The means are plain up to this many packets, and from then on forget exponentially. */
    private static final int MEAN_PACKETS = 16;

    /** A gap of this many usual intervals is an absence, and says nothing of the tag's rate. */
    private static final int ABSENCE_INTERVALS = 10;

    @Nullable
    Instant time;

    double snrDb = Double.NaN;
    double intervalSeconds = Double.NaN;

    /** Packets since this run began or the tag came back. */
    private int packets;

    void add(Instant when, double packetSnrDb, Duration silence) {
        double gapSeconds = time == null ? 0 : Duration.between(time, when).toMillis() / 1e3;
        if (gapSeconds < 0
                || (packets > 1
                        && gapSeconds > silence.toMillis() / 1e3
                        && gapSeconds > ABSENCE_INTERVALS * intervalSeconds)) {
            packets = 0;
        }
        if (packets > 0) {
            intervalSeconds = mean(intervalSeconds, gapSeconds, packets);
        }
        packets = Math.min(packets + 1, MEAN_PACKETS);
        if (Double.isFinite(packetSnrDb)) {
            snrDb = mean(snrDb, packetSnrDb, packets);
        }
        time = when;
    }

    private static double mean(double before, double sample, int count) {
        return Double.isNaN(before) ? sample : before + (sample - before) / count;
    }
}
