package io.scatterloc.receiver.source;

/** UTC minus the steady clock. NTP slews the two together, so this changes only when the host's clock is stepped. */
final class UtcOffset {
    private static final long CHECK_NANOS = 1_000_000_000;
    // Reading two clocks is never simultaneous. Ignoring small differences keeps that jitter out of the time stamps.
    private static final long STEP_NANOS = 2_000_000;

    private final HostClock clock;
    private boolean known;
    private long offsetNanos;
    private long checkedNanos;

    UtcOffset(HostClock clock) {
        this.clock = clock;
    }

    long nanos(long steadyNow) {
        if (!known || steadyNow - checkedNanos >= CHECK_NANOS) {
            checkedNanos = steadyNow;
            long before = clock.steadyNanos();
            long offset = clock.epochNanos() - before;
            boolean undisturbed = clock.steadyNanos() - before < STEP_NANOS / 2;
            if (!known || (undisturbed && Math.abs(offset - offsetNanos) > STEP_NANOS)) {
                offsetNanos = offset;
            }
            known = true;
        }
        return offsetNanos;
    }
}
