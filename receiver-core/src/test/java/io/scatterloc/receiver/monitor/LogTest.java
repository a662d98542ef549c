package io.scatterloc.receiver.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.joran.JoranConfigurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.status.Status;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class LogTest {
    private final LoggerContext context = new LoggerContext();
    private final Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);

    @BeforeEach
    void start() {
        context.setMDCAdapter(new LogbackMDCAdapter());
    }

    @ParameterizedTest
    @CsvSource({"text, scatterloc.log", "json, scatterloc.log.json"})
    void shippedSetUpsKeepTheirFilesUnderTheCap(String format, String name, @TempDir Path dir) throws Exception {
        context.putProperty("SCATTERLOC_LOG_DIR", dir.toString());
        context.putProperty("SCATTERLOC_LOG_FILE_SIZE", "2KB");
        JoranConfigurator xml = new JoranConfigurator();
        xml.setContext(context);
        xml.doConfigure(new File("../config/logback-" + format + ".xml"));
        assertThat(context.getStatusManager().getCopyOfStatusList()).allMatch(note -> note.getLevel() == Status.INFO);
        assertThat(root.detachAppender("stderr-queue")).isTrue();
        ((LogQueue) root.getAppender("file-queue")).setMaxFlushTime(30_000);
        for (int line = 0; line < 1000; line++) {
            root.info("Line \"{}\"", line);
        }
        context.stop();
        assertThat(dir.toFile().listFiles()).hasSize(10).allMatch(file -> file.length() < 2048 + 300);
        List<String> lines = Files.readAllLines(dir.resolve(name));
        String last = lines.get(lines.size() - 1);
        assertThat(
                        format.equals("json")
                                ? new ObjectMapper()
                                        .readTree(last)
                                        .get("formattedMessage")
                                        .asText()
                                : last)
                .endsWith("Line \"999\"");
    }

    @Test
    void blockedDestinationCostsCountedLinesAndSaysSoLater() throws Exception {
        Semaphore room = new Semaphore(0);
        List<String> written = new CopyOnWriteArrayList<>();
        AppenderBase<ILoggingEvent> blocked = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                room.acquireUninterruptibly();
                written.add(event.getFormattedMessage());
            }
        };
        blocked.start();
        LogQueue queue = new LogQueue();
        queue.setContext(context);
        queue.setQueueSize(16);
        queue.addAppender(blocked);
        queue.start();
        root.addAppender(queue);
        long before = LogQueue.droppedLines();
        root.info("first");
        while (!room.hasQueuedThreads()) {
            Thread.sleep(1);
        }
        for (int line = 0; line < 100; line++) {
            root.info("more");
        }
        assertThat(LogQueue.droppedLines() - before).isEqualTo(84);
        room.release(1000);
        while (written.size() < 17) {
            Thread.sleep(1);
        }
        root.info("last");
        context.stop();
        assertThat(written).endsWith("84 log lines were dropped while this destination was blocked", "last");
    }
}
