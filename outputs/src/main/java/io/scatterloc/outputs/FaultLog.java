package io.scatterloc.outputs;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Logs one kind of fault at once, and from then on at most once a minute with a count. One thread uses it. */
public final class FaultLog {
    static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

    /** A line that was withheld for longer than this says when its fault last happened. */
    private static final long STALE_NANOS = Duration.ofSeconds(5).toNanos();

    private final Consumer<String> log;
    private final @Nullable Consumer<String> endedLog;
    private final LongSupplier nanoClock;
    private boolean logged;
    private long loggedAtNanos;
    private long reportedAtNanos;
    private long unlogged;
    private String latest = "";

    public FaultLog(Consumer<String> log) {
        this(log, null, System::nanoTime);
    }

    FaultLog(Consumer<String> log, @Nullable Consumer<String> endedLog, LongSupplier nanoClock) {
        this.log = log;
        this.endedLog = endedLog;
        this.nanoClock = nanoClock;
    }

    /**
     * For a fault that is reported again for as long as it lasts, such as a failing write. Only a fresh report makes a
     * warning. Once the reports have stopped for a minute, the rest are summed up as information.
     */
    public static FaultLog ofRetries(Logger log) {
        return new FaultLog(log::warn, log::info, System::nanoTime);
    }

    public void report(String message) {
        latest = message;
        unlogged++;
        reportedAtNanos = nanoClock.getAsLong();
        if (!logged || reportedAtNanos - loggedAtNanos >= QUIET_NANOS) {
            flush();
        }
    }

    /** Logs what has been withheld, if the minute is over. Called now and then, it sums up a fault that has ended. */
    public void look() {
        if (nanoClock.getAsLong() - (endedLog == null ? loggedAtNanos : reportedAtNanos) >= QUIET_NANOS) {
            flush();
        }
    }

    /** Drops what has been withheld, for a caller that logs the recovery itself. */
    public void forget() {
        unlogged = 0;
    }

    /** Logs what has been withheld, without waiting. */
    public void flush() {
        if (unlogged == 0) {
            return;
        }
        long now = nanoClock.getAsLong();
        String line =
                unlogged == 1 ? latest : latest + " (and " + (unlogged - 1) + " like it since the last such line)";
        unlogged = 0;
        if (now - reportedAtNanos > STALE_NANOS) {
            line = Duration.ofNanos(now - reportedAtNanos).toSeconds() + " s ago: " + line;
            if (endedLog != null) {
                endedLog.accept("Last seen " + line);
                return;
            }
        }
        log.accept(line);
        logged = true;
        loggedAtNanos = now;
    }
}
