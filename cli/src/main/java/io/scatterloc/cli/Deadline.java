package io.scatterloc.cli;

import io.scatterloc.receiver.service.StopSignal;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** True once a duration has passed since it was made, or a stop has been asked for. */
public final class Deadline implements BooleanSupplier {
    private final long startNanos = System.nanoTime();
    private final long limitNanos;
    private final StopSignal stop;

    public Deadline(@Nullable Duration duration, StopSignal stop) {
        this.stop = stop;
        limitNanos = duration == null ? Long.MAX_VALUE : duration.toNanos();
    }

    @Override
    public boolean getAsBoolean() {
        return stop.raised() || System.nanoTime() - startNanos >= limitNanos;
    }
}
