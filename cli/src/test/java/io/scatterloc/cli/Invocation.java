package io.scatterloc.cli;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.scatterloc.receiver.service.StopSignal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** What one command, run within the test's JVM, left behind. */
record Invocation(int status, String out, String err, String log) {
    static Invocation of(Object... args) {
        return of(new StopSignal(), new StringWriter(), args);
    }

    static Invocation of(StopSignal stop, StringWriter out, Object... args) {
        StringWriter err = new StringWriter();
        Logger logger = (Logger) LoggerFactory.getLogger("io.scatterloc");
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        logger.setAdditive(false);
        try {
            int status = Main.commandLine(stop)
                    .setOut(new PrintWriter(out))
                    .setErr(new PrintWriter(err))
                    .execute(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
            return new Invocation(
                    status,
                    out.toString(),
                    err.toString(),
                    log.list.stream().map(String::valueOf).collect(Collectors.joining("\n")));
        } finally {
            logger.detachAppender(log);
            logger.setAdditive(true);
        }
    }
}
