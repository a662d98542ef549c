package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.time.Duration;

/** An output that writes no results, and uses its thread to put back what a daemon's folder has lost. */
final class Upkeep implements Output {
    /** This is less than a second daemon needs to start, so the lock is back before that one asks for it. */
    private static final long INTERVAL_NANOS = Duration.ofMillis(200).toNanos();

    private final Repair repair;
    private long dueNanos = System.nanoTime();

    interface Repair {
        void run() throws IOException;
    }

    Upkeep(Repair repair) {
        this.repair = repair;
    }

    @Override
    public void write(Report report) throws IOException {
        flush();
    }

    @Override
    public void flush() throws IOException {
        long now = System.nanoTime();
        if (now - dueNanos >= 0) {
            dueNanos = now + INTERVAL_NANOS;
            repair.run();
        }
    }
}
