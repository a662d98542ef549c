package io.scatterloc.outputs.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaTest {
    @TempDir
    Path folder;

    private History open() {
        return History.open(folder, HistorySettings.DEFAULT, Map.of());
    }

    private Map<Path, Integer> contents() throws IOException {
        Map<Path, Integer> contents = new HashMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                contents.put(file, Arrays.hashCode(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    private void assertRefusedUntouched(String reason) throws IOException {
        Map<Path, Integer> before = contents();
        assertThatThrownBy(this::open).isInstanceOf(BadInputException.class).hasMessageContaining(reason);
        assertThatThrownBy(() -> HistoryReader.open(folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
        assertThat(contents()).isEqualTo(before);
    }

    private void run(String text) throws IOException, SQLException {
        try (Sql sql = Samples.connect(folder)) {
            sql.run(text);
        }
    }

    @Test
    void aNewerReleasesDatabaseIsRefusedUntouched() throws Exception {
        open().close();
        run("PRAGMA user_version = " + (Schema.VERSION + 1));
        assertRefusedUntouched("newer release");
    }

    @Test
    void aNewerVersionIsSeenWhileItIsOnlyInTheLog(@TempDir Path live) throws Exception {
        History.open(live, HistorySettings.DEFAULT, Map.of()).close();
        try (Sql sql = Samples.connect(live)) {
            sql.run("PRAGMA user_version = " + (Schema.VERSION + 1));
            for (String name : List.of("history.db", "history.db-wal", "history.db-shm")) {
                Files.copy(live.resolve(name), folder.resolve(name));
            }
        }
        Map<Path, Integer> before = contents();
        // SQLite rebuilds this index of the log, which holds no data.
        before.remove(folder.resolve("history.db-shm"));
        assertThatThrownBy(this::open).hasMessageContaining("newer release");
        assertThat(contents()).hasSize(3).containsAllEntriesOf(before);
    }

    @Test
    void anotherProgramsDatabaseIsRefusedUntouched() throws Exception {
        run("PRAGMA journal_mode = WAL; CREATE TABLE recipes (name); PRAGMA user_version = 1");
        assertRefusedUntouched("another program's");
    }

    @Test
    void aCutFileAndATextFileAreRefusedUntouched() throws IOException {
        Path file = folder.resolve("history.db");
        open().close();
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 8192));
        assertRefusedUntouched("damaged");
        for (String text : List.of("\n", "time,tag\n", "time,tag\n".repeat(1000))) {
            Files.writeString(file, text);
            assertRefusedUntouched("damaged");
        }
    }

    @Test
    void version1KeepsOpening() throws Exception {
        try (InputStream fixture = getClass().getResourceAsStream("version-1.sql")) {
            run(new String(fixture.readAllBytes(), StandardCharsets.UTF_8));
        }
        Instant time = Instant.parse("2020-01-01T00:00:00.000001Z");
        Report next = Samples.report("0a", time.plusSeconds(1), 1);
        try (HistoryReader unmigrated = HistoryReader.open(folder)) {
            assertThat(Samples.all(unmigrated, "0a")).hasSize(1);
        }
        assertThat(DatabaseFile.in(folder).inspect()).isOne();
        TagEvent move = new TagEvent(time.plusSeconds(1), "0a", TagEvent.Kind.MOVE, Optional.empty(), new Point(1, 2));
        try (History history = open()) {
            history.write(next);
            history.announce(move);
        }
        assertThat(DatabaseFile.in(folder).inspect()).isEqualTo(Schema.VERSION);
        try (HistoryReader reader = HistoryReader.open(folder)) {
            assertThat(Samples.all(reader, "0a"))
                    .containsExactly(
                            new Position(
                                    time,
                                    "0a",
                                    new Fix(new Point(1, -2, 0.003), 0.4),
                                    new Fix(new Point(5, 6), 0.07, true),
                                    true),
                            next.position().orElseThrow());
            assertThat(reader.events(Optional.empty(), time, move.time(), Optional.empty(), 5)
                            .items())
                    .containsExactly(Samples.event("0a", time, TagEvent.Kind.ENTER, "dock"), move);
        }
    }
}
