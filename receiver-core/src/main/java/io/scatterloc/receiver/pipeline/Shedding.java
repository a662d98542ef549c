package io.scatterloc.receiver.pipeline;

/**
 * Decides what work a pipeline that is behind gives up, the cheapest first. The last resort, dropping samples, is the
 * {@link Feed}'s. A level stays on until the backlog is half of what started it. The decoder's thread updates this, and
 * any thread may read it.
 */
public final class Shedding {
    private static final double CANCELLATION_FILL = 0.5;
    private static final double FIXES_FILL = 0.75;

    private final Backpressure backpressure;
    private final RingGauge samples;
    private final RingGauge packets;
    private volatile boolean cancellation;
    private volatile boolean fixes;

    Shedding(Backpressure backpressure, RingGauge samples, RingGauge packets) {
        this.backpressure = backpressure;
        this.samples = samples;
        this.packets = packets;
    }

    /** Whether the decoder gives up early on hard collisions. */
    public boolean cancellation() {
        return cancellation;
    }

    /** Whether tags that were located just before go without a new position. */
    public boolean fixes() {
        return fixes;
    }

    void update() {
        double sampleFill = backpressure.pressure(samples);
        double packetFill = backpressure.pressure(packets);
        cancellation = exceeds(sampleFill, CANCELLATION_FILL, cancellation);
        // Packets wait for the locators alone, so hurrying the decoder is no cure for their backlog.
        fixes = exceeds(Math.max(sampleFill, packetFill), FIXES_FILL, fixes);
    }

    private static boolean exceeds(double fill, double threshold, boolean already) {
        return fill > (already ? threshold / 2 : threshold);
    }
}
