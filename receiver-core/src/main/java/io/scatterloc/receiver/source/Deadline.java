package io.scatterloc.receiver.source;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** True once a duration has passed since it was made, or a stop has been asked for. */
public final class Deadline implements BooleanSupplier {
    private final long startNanos = System.nanoTime();
    private final long limitNanos;
    private final BooleanSupplier stop;

    public Deadline(@Nullable Duration duration, BooleanSupplier stop) {
        this.stop = stop;
        limitNanos = duration == null ? Long.MAX_VALUE : duration.toNanos();
    }

    @Override
    public boolean getAsBoolean() {
        return stop.getAsBoolean() || System.nanoTime() - startNanos >= limitNanos;
    }
}
