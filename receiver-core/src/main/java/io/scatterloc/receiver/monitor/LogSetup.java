package io.scatterloc.receiver.monitor;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.io.File;
import java.nio.charset.StandardCharsets;
import org.slf4j.LoggerFactory;

/**
 * The default log: standard error, behind a bounded queue that never blocks. Logback finds this class as a service. It
 * is code because parsing XML would slow every start; {@code -Dlogback.configurationFile} replaces it.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
    /** The name of the logger that tells of reloads. */
    public static final String RELOAD_LOG = "io.scatterloc.reload";

    private static final String PATTERN = "%d{yyyy-MM-dd'T'HH:mm:ss.SSS,UTC}Z %-5level %msg%n";
    private static final long CLOSE_MILLIS = 700;

    /** Turns the line for every packet on. */
    public static void logPackets() {
        if (LoggerFactory.getLogger(TagSightings.PACKET_LOG) instanceof Logger logger) {
            logger.setLevel(Level.DEBUG);
        }
    }

    /** Sets the level of the program's own lines. A file of Logback's settings decides for itself, and so does a flag. */
    public static void setLevel(String level) {
        if (System.getProperty("logback.configurationFile") == null
                && LoggerFactory.getLogger("io.scatterloc") instanceof Logger logger) {
            logger.setLevel(Level.toLevel(level));
            // A line for every packet would drown the rest of the debug level.
            if (LoggerFactory.getLogger(TagSightings.PACKET_LOG) instanceof Logger packets
                    && packets.getLevel() == null) {
                packets.setLevel(Level.INFO);
            }
            // What a reload did is always told, or a quiet level would hide the answer to the operator's own request.
            if (LoggerFactory.getLogger(RELOAD_LOG) instanceof Logger reloads) {
                reloads.setLevel(Level.INFO);
            }
        }
    }

    /** Writes what is queued and ends the log. Logback would wait for a blocked destination for ever; this does not. */
    public static void close() {
        if (LoggerFactory.getILoggerFactory() instanceof LoggerContext context) {
            Thread closer = new Thread(context::stop, "log-close");
            closer.setDaemon(true);
            closer.start();
            try {
                closer.join(CLOSE_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        String file = System.getProperty("logback.configurationFile");
        // Left to Logback, a wrong path would quietly send everything, debug lines too, to standard output.
        if (file != null && new File(file).isFile() && new File(file).canRead()) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern(PATTERN);
        encoder.setCharset(StandardCharsets.UTF_8);
        encoder.start();

        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();

        LogQueue queue = new LogQueue();
        queue.setContext(context);
        queue.setName("log");
        queue.addAppender(console);
        queue.start();

        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.INFO);
        root.addAppender(queue);
        // Jetty announces its start and stop, and warns of every malformed request, with which a client could fill the
        // log.
        context.getLogger("org.eclipse.jetty").setLevel(Level.ERROR);
        if (file != null) {
            root.warn("Cannot read {}, which logback.configurationFile names; logging to standard error", file);
        }
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
