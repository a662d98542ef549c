package io.scatterloc.outputs;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Logs one kind of fault at once, and from then on at most once a minute with a count. One thread uses it. */
public final class FaultLog {
    private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

    private final Consumer<String> log;
    private final LongSupplier nanoClock;
    private boolean logged;
    private long loggedAtNanos;
    private long withheld;

    public FaultLog(Consumer<String> log) {
        this(log, System::nanoTime);
    }

    FaultLog(Consumer<String> log, LongSupplier nanoClock) {
        this.log = log;
        this.nanoClock = nanoClock;
    }

    public void report(String message) {
        long now = nanoClock.getAsLong();
        if (logged && now - loggedAtNanos < QUIET_NANOS) {
            withheld++;
            return;
        }
        log.accept(withheld == 0 ? message : message + " (and " + withheld + " like it since the last such line)");
        logged = true;
        loggedAtNanos = now;
        withheld = 0;
    }
}
