package io.scatterloc.outputs.history;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/**
 * The clock against which retention measures age. It follows the rows' own times, so that a replayed recording does not
 * expire at once. A forward jump is accepted only after it has lasted an hour, so that a clock that is briefly wrong
 * deletes nothing.
 */
final class AgeClock {
    private static final long LEAP_MICROS = TimeUnit.MINUTES.toMicros(10);
    private static final long PROBATION_NANOS = TimeUnit.HOURS.toNanos(1);

    private boolean set;
    private long micros;
    private long setAtNanos;
    private boolean leapt;
    private long leaptAtNanos;

    void observe(long rowMicros, long nanos) {
        if (set && rowMicros > nowMicros(nanos).orElseThrow() + LEAP_MICROS) {
            if (!leapt) {
                leapt = true;
                leaptAtNanos = nanos;
            }
            if (nanos - leaptAtNanos < PROBATION_NANOS) {
                return;
            }
        }
        set = true;
        leapt = false;
        micros = rowMicros;
        setAtNanos = nanos;
    }

    OptionalLong nowMicros(long nanos) {
        return set ? OptionalLong.of(micros + (nanos - setAtNanos) / 1000) : OptionalLong.empty();
    }
}
