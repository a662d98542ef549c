package io.scatterloc.outputs.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.service.HistorySettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeletionTest {
    private final AtomicLong nanos = new AtomicLong();

    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource({"history.db history.db-wal history.db-shm ., 2", "history.db, 2", "history.db-wal, 3"})
    void historyGoesOnInAFileThatOthersCanRead(String deleted, int rows) throws Exception {
        Path data = dir.resolve("data");
        try (History history = History.open(data, HistorySettings.DEFAULT, Map.of(), nanos::get)) {
            store(history, 1);
            assertThat(Samples.all(history.reader(), "0a")).hasSize(1);
            for (String name : deleted.split(" ", -1)) {
                Files.delete(data.resolve(name).normalize());
            }
            store(history, 2);
            store(history, 3);
            assertThat(Samples.all(history.reader(), "0a")).hasSize(rows);
            assertThat(history.ok()).isTrue();
            assertThat(Samples.metric(history, "history.rows.lost")).isZero();
        }
        assertThat(Samples.ask(data, "SELECT count(*) FROM positions")).isEqualTo(Integer.toString(rows));
        assertThat(Samples.ask(data, "PRAGMA integrity_check")).isEqualTo("ok");
    }

    private void store(History history, int second) throws IOException {
        history.write(Samples.report("0a", Samples.START.plusSeconds(second), second));
        nanos.addAndGet(1_000_000_000);
        history.flush();
    }
}
