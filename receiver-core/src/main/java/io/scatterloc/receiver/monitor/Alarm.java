package io.scatterloc.receiver.monitor;

import io.scatterloc.outputs.FaultLog;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns, with the total, whenever a counter has risen, and at most once a minute. One thread uses it. */
public final class Alarm {
    private static final Logger LOG = LoggerFactory.getLogger(Alarm.class);

    private final LongSupplier counter;
    private final String message;
    private final FaultLog log = new FaultLog(LOG::warn);
    private long seen;

    public Alarm(LongSupplier counter, String message) {
        this.counter = counter;
        this.message = message;
    }

    public void look() {
        long total = counter.getAsLong();
        if (total > seen) {
            seen = total;
            log.report(message + " so far: " + total);
        }
        log.look();
    }

    public void end() {
        look();
        log.flush();
    }
}
