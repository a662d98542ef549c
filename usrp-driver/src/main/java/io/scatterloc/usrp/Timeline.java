package io.scatterloc.usrp;

import org.jspecify.annotations.Nullable;

/**
 * Numbers samples from their time stamps, and so finds the gaps.
 *
 * <p>Each stamp is compared with the one before, whole seconds apart from fractions, so the result is exact to the
 * sample however long the radio has run.
 */
final class Timeline {
    private final double sampleRateHz;

    private boolean begun;
    private boolean sameClock;
    private long nextSample;
    private long lastFullSeconds;
    private double lastFractionSeconds;
    private int lastCount;
    private long lastArrivalNanos;
    private @Nullable Fault suspect;

    Timeline(double sampleRateHz) {
        this.sampleRateHz = sampleRateHz;
    }

    void clear(Chunk out) {
        out.samples = 0;
        out.firstSample = nextSample;
        out.lostSamples = 0;
        out.lossCause = null;
        out.deviceSeconds = Double.NaN;
    }

    /** Samples between the end of the last run and this stamp; zero if the two clocks cannot be compared. */
    long jump(long fullSeconds, double fractionSeconds) {
        if (!sameClock) {
            return 0;
        }
        double seconds = (double) (fullSeconds - lastFullSeconds) + (fractionSeconds - lastFractionSeconds);
        return Math.round(seconds * sampleRateHz) - lastCount;
    }

    /** Notes a fault. The first since the last samples is blamed for the gap, if there turns out to be one. */
    void suspect(Fault fault) {
        if (suspect == null) {
            suspect = fault;
        }
    }

    boolean suspectsLoss() {
        return suspect != null;
    }

    /** The next stamp will say nothing about the time since the last. */
    void clockChanged() {
        sameClock = false;
    }

    /** Makes a chunk of the next unbroken run. */
    void describe(long fullSeconds, double fractionSeconds, int count, long arrivalNanos, Chunk out) {
        long lost = sameClock ? jump(fullSeconds, fractionSeconds) : lostByHostClock(count, arrivalNanos);
        nextSample += lost;
        out.firstSample = nextSample;
        out.lostSamples = lost;
        out.lossCause = lost > 0 ? suspect : null;
        out.deviceSeconds = (double) fullSeconds + fractionSeconds;
        out.samples = count;
        nextSample += count;
        lastFullSeconds = fullSeconds;
        lastFractionSeconds = fractionSeconds;
        lastCount = count;
        lastArrivalNanos = arrivalNanos;
        begun = true;
        sameClock = true;
        suspect = null;
    }

    private long lostByHostClock(int count, long arrivalNanos) {
        return begun
                ? Math.max(1, Math.round((double) (arrivalNanos - lastArrivalNanos) * 1e-9 * sampleRateHz) - count)
                : 0;
    }
}
