package io.scatterloc.receiver.source;

/**
 * Gives a radio's samples their time in UTC, though its clock drifts and they arrive with a varying delay.
 *
 * <p>Each arrival bounds the host time of sample 0 from above, because no sample arrives before it is taken. The
 * estimate is the least of these bounds, and creeps later between them so that it can follow a slow radio:
 *
 * <pre>origin = min(origin + CREEP · elapsed, arrival − endSample / rate)</pre>
 *
 * <p>What remains is the link's least delay, plus CREEP times the time since a block last came promptly.
 */
final class SampleClock {
    /** Above any crystal's error, and the most by which ntpd slews the host. */
    private static final double CREEP = 500e-6;

    // No socket buffer holds this much for this long: the host was suspended, or the radio's time was set.
    private static final long LOST_TRACK_DELAY_NANOS = 250_000_000;
    private static final long LOST_TRACK_AFTER_NANOS = 10_000_000_000L;

    private final double nanosPerSample;
    private final HostClock clock;
    private final UtcOffset utc;
    private boolean started;
    private boolean anchored;
    private long originNanos;
    private long arrivedNanos;
    private long promptNanos;
    private long earliestNextNanos;

    SampleClock(double sampleRateHz, HostClock clock) {
        this.clock = clock;
        nanosPerSample = 1e9 / sampleRateHz;
        utc = new UtcOffset(clock);
    }

    /** The next samples are from a device whose clock has no known relation to the last one's. */
    void reset() {
        anchored = false;
    }

    /** The first sample's time, for samples that have just arrived. It runs back only if the host's clock does. */
    long epochNanos(long firstSample, int samples) {
        long now = clock.steadyNanos();
        long firstNanos = Math.round(firstSample * nanosPerSample);
        long lengthNanos = Math.round(samples * nanosPerSample);
        long bound = now - firstNanos - lengthNanos;
        originNanos += Math.round(CREEP * (now - arrivedNanos));
        arrivedNanos = now;
        if (anchored && bound - originNanos < LOST_TRACK_DELAY_NANOS) {
            promptNanos = now;
        }
        if (!anchored || now - promptNanos > LOST_TRACK_AFTER_NANOS) {
            promptNanos = now;
            originNanos = bound;
        } else if (bound - originNanos < 0) {
            originNanos = bound;
        }
        long startNanos = originNanos + firstNanos;
        // A correction is spread over blocks, so that each still starts after the one before.
        if (started && startNanos - earliestNextNanos < 0) {
            startNanos = earliestNextNanos;
        }
        earliestNextNanos = startNanos + lengthNanos / 2;
        started = true;
        anchored = true;
        return startNanos + utc.nanos(now);
    }
}
