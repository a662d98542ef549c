package io.scatterloc.outputs.history;

import static io.scatterloc.outputs.history.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.inventory.Inventory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the manual's steps. */
class BackupTest {
    private static Report report(int serial) {
        return Samples.report("0a", START.plusMillis(300L * serial), serial);
    }

    @Test
    void aCopyMadeDuringWritingRestoresWholeAndLosesTheWriterNothing(@TempDir Path data, @TempDir Path copy)
            throws Exception {
        FutureTask<Path> backup = new FutureTask<>(() -> {
            try (Sql sql = Sql.open(data.resolve("history.db"), Sql.Access.READ, 10_000)) {
                sql.update("VACUUM INTO ?", copy.resolve("history.db").toString());
            }
            return Files.copy(data.resolve("inventory.journal"), copy.resolve("inventory.journal"));
        });
        int written = 0;
        try (History history = History.open(data, Services.DEFAULT);
                Inventory inventory = Inventory.open(data, Services.DEFAULT)) {
            for (; !backup.isDone(); written++) {
                history.write(report(written));
                inventory.write(report(written));
                if (written == 20_000) {
                    new Thread(backup).start();
                }
            }
            backup.get();
        }
        assertThat(Samples.ask(data, "SELECT count(*) FROM positions")).isEqualTo(String.valueOf(written));
        assertThat(Samples.ask(copy, "PRAGMA integrity_check")).isEqualTo("ok");
        assertThat(Samples.ask(copy, "PRAGMA auto_vacuum"))
                .as("a lower cap can still shrink it")
                .isEqualTo("2");
        try (History history = History.open(copy, Services.DEFAULT);
                Inventory inventory = Inventory.open(copy, Services.DEFAULT)) {
            List<Position> restored = Samples.all(history.reader(), "0a");
            assertThat(restored)
                    .hasSizeGreaterThan(20_000 - History.BATCH_ROWS)
                    .isEqualTo(IntStream.range(0, restored.size())
                            .mapToObj(serial -> report(serial).position().orElseThrow())
                            .toList());
            assertThat(inventory.list(Optional.empty(), "", 9)).hasSize(1);
            history.write(report(written));
            history.follow(Services.DEFAULT);
            assertThat(Samples.all(history.reader(), "0a")).hasSize(restored.size() + 1);
        }
    }
}
