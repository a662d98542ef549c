package io.scatterloc.outputs.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.outputs.OutputQueue;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class KillTest {
    @TempDir
    Path folder;

    @TempDir
    Path cache;

    /** Writes until it is killed, and prints the serial number of each row that it handed over a second ago. */
    static final class Child {
        public static void main(String[] args) throws InterruptedException {
            History history = History.open(Path.of(args[0]), HistorySettings.DEFAULT, Map.of());
            OutputQueue queue =
                    OutputQueue.start("history", history, OutputQueue.Delivery.LOSSLESS, e -> System.exit(1));
            List<Long> sentNanos = new ArrayList<>();
            int due = 0;
            for (int i = 0; i < 30_000; i++) {
                queue.offer(Samples.report(args[1], Samples.START.plusMillis(i), i));
                sentNanos.add(System.nanoTime());
                while (System.nanoTime() - sentNanos.get(due) > 1_000_000_000) {
                    System.out.println(due++);
                }
                Thread.sleep(2);
            }
        }
    }

    @Test
    void afterKillTheDatabaseIsWholeHoldsAllButTheLastSecondAndNoLibraryIsLeft() throws Exception {
        Random random = new Random(9);
        for (int round = 0; round < 4; round++) {
            String tag = "a" + round;
            ProcessBuilder builder = new ProcessBuilder(Samples.java(Child.class, folder.toString(), tag))
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            builder.command().add(1, "-Djava.io.tmpdir=" + cache.resolve("unusable"));
            builder.environment().put("XDG_CACHE_HOME", cache.toString());
            Process child = builder.start();
            int due = random.nextInt(400);
            try (BufferedReader lines = child.inputReader()) {
                assertThat(lines.lines().anyMatch(Integer.toString(due)::equals))
                        .isTrue();
                child.toHandle().destroyForcibly();
                assertThat(child.waitFor()).isEqualTo(137);
                due += (int) lines.lines().count();
            } finally {
                child.destroyForcibly();
            }
            // Read-only, so that the next child too starts from what the kill left.
            try (HistoryReader reader = HistoryReader.open(folder);
                    Sql sql = Sql.open(folder.resolve("history.db"), Sql.Access.READ, 1000)) {
                assertThat(sql.list("PRAGMA integrity_check", row -> row.getString(1)))
                        .containsExactly("ok");
                List<Position> stored = Samples.all(reader, tag);
                assertThat(stored.size()).isGreaterThan(due);
                assertThat(stored.get(stored.size() - 1).fix().position().x()).isEqualTo(stored.size() - 1);
            }
            assertThat(cache).isEmptyDirectory();
        }
    }
}
