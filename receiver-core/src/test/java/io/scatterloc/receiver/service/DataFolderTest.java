package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.lines.FolderLock;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import io.scatterloc.outputs.lines.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The data folder, or a file in it, goes away under a run. */
class DataFolderTest {
    private static final Configuration CONFIGURATION = Configuration.of(Rig.SITE);

    @TempDir
    Path dir;

    @Test
    void theLockTheManifestAndTheRunNumberComeBack() throws IOException {
        Path data = dir.resolve("data");
        try (ResultFolder folder = ResultFolder.rotating(data, CONFIGURATION.outputs())) {
            Map<String, Output> outputs = live(folder);
            String manifest = Files.readString(data.resolve("manifest.json"));
            Files.move(data, dir.resolve("gone"));
            finish(outputs);
            assertThat(data.resolve("manifest.json")).hasContent(manifest);
            assertThat(folder.lastRun()).isEqualTo(1);
            assertThatThrownBy(() -> FolderLock.take(data)).hasMessageContaining("another scatterloc");
        }
    }

    @Test
    void aManifestThatAFullDiskLeftEmptyIsWritten() throws IOException {
        try (ResultFolder folder = ResultFolder.rotating(dir, CONFIGURATION.outputs())) {
            Map<String, Output> outputs = live(folder);
            Files.write(dir.resolve("manifest.json"), new byte[0]);
            Files.write(dir.resolve(".scatterloc.run"), new byte[0]);
            finish(outputs);
            assertThat(dir.resolve("manifest.json")).content().contains("\"run\" : 1");
            assertThat(folder.lastRun()).isEqualTo(1);
        }
    }

    @Test
    @SuppressWarnings("try") // the second lock is there only to be held
    void aDaemonEndsIfAnotherHasTakenItsFolder() throws IOException {
        try (FolderLock first = FolderLock.take(dir)) {
            Files.delete(dir.resolve(".scatterloc.lock"));
            try (FolderLock second = FolderLock.take(dir)) {
                assertThatThrownBy(first.upkeep()::flush)
                        .isInstanceOf(RuntimeException.class)
                        .hasMessageContaining("another scatterloc");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"positions.jsonl", "intervals.jsonl", "manifest.json"})
    void anOfflineRunThatLostAFileFailsAndNamesIt(String name) throws IOException {
        try (ResultFolder folder = ResultFolder.open(dir, Earlier.REFUSE)) {
            RunRecords records = RunRecords.offline(folder, 1, List.of(), CONFIGURATION, Map.of());
            Files.delete(dir.resolve(name));
            finish(records.outputs());
            Summary summary = new Summary(true, 1, 1, 1, 0, 0, Map.of(), Map.of(), Map.of());
            assertThatThrownBy(() -> folder.write(summary)).hasMessageContaining(name + " was deleted");
        }
    }

    private static Map<String, Output> live(ResultFolder folder) throws IOException {
        return RunRecords.live(folder, List.of(), CONFIGURATION, Map.of()).outputs();
    }

    private static void finish(Map<String, Output> outputs) throws IOException {
        for (Output output : outputs.values()) {
            output.flush();
            output.close();
        }
    }
}
