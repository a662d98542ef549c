package io.scatterloc.receiver.control;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** The log's last lines, for a support bundle. Warnings are kept apart, so that status lines do not push them out. */
final class RecentLog extends AppenderBase<ILoggingEvent> {
    private static final int LINES = 500;
    private static final int MOST_LINE_CHARS = 4000;

    private final Deque<String> warnings = new ArrayDeque<>();
    private final Deque<String> others = new ArrayDeque<>();

    void attach() {
        if (LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME) instanceof Logger root) {
            setContext(root.getLoggerContext());
            start();
            root.addAppender(this);
        }
    }

    void detach() {
        if (LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME) instanceof Logger root) {
            root.detachAppender(this);
        }
    }

    synchronized String text() {
        return Stream.concat(warnings.stream(), others.stream()).sorted().collect(Collectors.joining());
    }

    @Override
    protected synchronized void append(ILoggingEvent event) {
        if (!event.getLevel().isGreaterOrEqual(Level.INFO)) {
            return;
        }
        Deque<String> lines = event.getLevel().isGreaterOrEqual(Level.WARN) ? warnings : others;
        String message = String.valueOf(event.getFormattedMessage());
        // A line is cut at a space, since half a secret would no longer be recognised.
        String kept = message.length() > MOST_LINE_CHARS
                ? message.substring(0, message.lastIndexOf(' ', MOST_LINE_CHARS) + 1) + "..."
                : message;
        lines.addLast(event.getInstant() + " " + event.getLevel() + " " + kept + "\n");
        if (lines.size() > LINES) {
            lines.removeFirst();
        }
    }
}
