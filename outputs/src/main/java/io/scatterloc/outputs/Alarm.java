package io.scatterloc.outputs;

import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Tells of a counter's first rise at once, and of later ones at most once a minute. One thread uses it. */
public final class Alarm {
    private final LongSupplier counter;
    private final LongConsumer log;
    private long logged;
    private long loggedAtNanos;

    /** @param log is told how far the counter has risen since it was last told */
    public Alarm(LongSupplier counter, LongConsumer log) {
        this.counter = counter;
        this.log = log;
    }

    /** Logs the message with the counter's total. */
    public Alarm(LongSupplier counter, String message, Consumer<String> log) {
        this(counter, rise -> log.accept(message + " so far: " + counter.getAsLong()));
    }

    public void look() {
        if (logged == 0 || System.nanoTime() - loggedAtNanos >= FaultLog.QUIET_NANOS) {
            flush();
        }
    }

    /** Tells of what has been withheld, without waiting. */
    public void flush() {
        long total = counter.getAsLong();
        if (total > logged) {
            log.accept(total - logged);
            logged = total;
            loggedAtNanos = System.nanoTime();
        }
    }
}
