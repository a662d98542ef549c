package io.scatterloc.receiver.monitor;

import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** A trouble that lasts while a counter keeps rising. However it flickers, it has one start and one end. */
final class Episode {
    private final LongSupplier counter;
    private final long quietNanos;
    private final Runnable onStart;
    private final LongConsumer onEnd;
    private boolean active;
    private long seen;
    private long atStart;
    private long roseAtNanos;

    /**
     * @param quiet how long the counter must stand still
     * @param onEnd is told how far the counter rose
     */
    Episode(LongSupplier counter, Duration quiet, Runnable onStart, LongConsumer onEnd) {
        this.counter = counter;
        this.onStart = onStart;
        this.onEnd = onEnd;
        quietNanos = quiet.toNanos();
    }

    void look(long nowNanos) {
        long total = counter.getAsLong();
        if (total > seen) {
            if (!active) {
                active = true;
                atStart = seen;
                onStart.run();
            }
            seen = total;
            roseAtNanos = nowNanos;
        } else if (active && nowNanos - roseAtNanos >= quietNanos) {
            active = false;
            onEnd.accept(seen - atStart);
        }
    }
}
