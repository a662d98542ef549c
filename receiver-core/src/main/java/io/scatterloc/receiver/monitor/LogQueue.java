package io.scatterloc.receiver.monitor;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded queue in front of one log destination. It never blocks, counts the lines that it drops, and says how many
 * once the destination has caught up. Logback files name this class, so it must keep its name.
 */
public final class LogQueue extends AsyncAppender {
    private static final AtomicLong DROPPED = new AtomicLong();

    private long unreported;

    public LogQueue() {
        setQueueSize(4096);
        setDiscardingThreshold(0);
        setNeverBlock(true);
        setMaxFlushTime(500);
    }

    /** By all queues together. */
    static long droppedLines() {
        return DROPPED.get();
    }

    /** Synchronised so that the room which was seen is still there, and no drop goes uncounted. */
    @Override
    protected synchronized void append(ILoggingEvent event) {
        if (unreported > 0 && getRemainingCapacity() > getQueueSize() / 2) {
            String text = unreported + " log lines were dropped while this destination was blocked";
            LoggerContext logback = (LoggerContext) getContext();
            super.append(new LoggingEvent("", logback.getLogger(LogQueue.class), Level.WARN, text, null, null));
            unreported = 0;
        }
        if (getRemainingCapacity() == 0) {
            unreported++;
            DROPPED.incrementAndGet();
        } else {
            super.append(event);
        }
    }
}
