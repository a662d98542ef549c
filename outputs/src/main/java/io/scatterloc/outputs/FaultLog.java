package io.scatterloc.outputs;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Logs one kind of fault at once, and from then on at most once a minute with a count. One thread uses it. */
public final class FaultLog {
    static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

    private final Consumer<String> log;
    private final LongSupplier nanoClock;
    private boolean logged;
    private long loggedAtNanos;
    private long unlogged;
    private String latest = "";

    public FaultLog(Consumer<String> log) {
        this(log, System::nanoTime);
    }

    FaultLog(Consumer<String> log, LongSupplier nanoClock) {
        this.log = log;
        this.nanoClock = nanoClock;
    }

    public void report(String message) {
        latest = message;
        unlogged++;
        look();
    }

    /** Logs what has been withheld, if the minute is over. Called now and then, it sums up a fault that has ended. */
    public void look() {
        if (!logged || nanoClock.getAsLong() - loggedAtNanos >= QUIET_NANOS) {
            flush();
        }
    }

    /** Logs what has been withheld, without waiting. */
    public void flush() {
        if (unlogged == 0) {
            return;
        }
        log.accept(unlogged == 1 ? latest : latest + " (and " + (unlogged - 1) + " like it since the last such line)");
        logged = true;
        loggedAtNanos = nanoClock.getAsLong();
        unlogged = 0;
    }
}
