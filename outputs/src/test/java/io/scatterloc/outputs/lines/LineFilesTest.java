package io.scatterloc.outputs.lines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.PayloadFormat;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.OutputSettings;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.Readings;
import io.scatterloc.outputs.Reports;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineFilesTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final FileSettings OFF = new FileSettings(false, 1, false, 1);

    @TempDir
    Path dir;

    private long freeBytes = Long.MAX_VALUE;
    private long nanos;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void capHoldsAfterEveryWriteAndTheNewestLinesRemain(boolean compress) throws IOException {
        long cap = 10_000;
        LineFiles files = positionsOnly(new FileSettings(true, 1, compress, cap));
        CappedFile gauges = files.onDisk().get(0);
        for (int t = 0; t < 300; t++) {
            write(files, t);
            assertThat(bytesOnDisk()).isLessThanOrEqualTo(cap).isEqualTo(gauges.storedBytes.get());
        }
        files.close();
        assertThat(bytesOnDisk()).isGreaterThan(cap * 85 / 100);
        assertThat(gauges.deletedBytes.get()).isPositive();
        List<Integer> kept = starts();
        assertThat(kept)
                .isEqualTo(IntStream.range(300 - kept.size(), 300).boxed().toList());
    }

    @Test
    void earlierRunsCountTowardTheCapButOtherFilesAreLeftAlone() throws IOException {
        Path oldest = Files.write(dir.resolve("positions-20200101T000000Z_9.jsonl.gz"), new byte[6000]);
        Path newer = Files.write(dir.resolve("positions-20200101T000000Z_10.jsonl"), new byte[6000]);
        Path foreign = Files.write(dir.resolve("positions-keep.jsonl"), new byte[20_000]);
        OutputSettings settings = new OutputSettings(Map.of("positions", new FileSettings(true, 1, false, 10_000)));
        try (ResultFolder folder = ResultFolder.rotating(dir, settings);
                LineFiles files = folder.lines()) {
            assertThat(files.onDisk().get(0).deletedBytes.get()).isEqualTo(6000);
        }
        assertThat(oldest).doesNotExist();
        assertThat(newer).exists();
        assertThat(foreign).exists();
    }

    @Test
    void clockThatWasSetBackDoesNotMakeNewResultsTheFirstToGo() throws IOException {
        Path future = Files.write(dir.resolve("positions-29990101T000000Z.jsonl"), new byte[5000]);
        try (LineFiles files = positionsOnly(new FileSettings(true, 1, false, 12_000))) {
            for (int t = 0; t < 60; t++) {
                write(files, t);
            }
        }
        assertThat(future).doesNotExist();
        assertThat(starts()).hasSize(60);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void fullDiskTearsNoLineAndWritingResumes(boolean compress) throws IOException {
        try (LineFiles files = positionsOnly(new FileSettings(true, 1, compress, 1_000_000))) {
            write(files, 0);
            for (int t = 1; t <= 3; t++) {
                freeBytes = 20 * t;
                int seconds = t;
                assertThatThrownBy(() -> write(files, seconds)).hasMessageContainingAll("positions", "No space left");
                assertThat(starts()).containsExactly(0);
            }
            freeBytes = Long.MAX_VALUE;
            write(files, 4);
            assertThat(starts()).containsExactly(0, 4);
            assertThat(files.onDisk().get(0).lostLines.get()).isEqualTo(3);
            assertThat(files.onDisk().get(0).writtenLines.get()).isEqualTo(2);
        }
    }

    @Test
    void fileThatIsRemovedOrEmptiedStartsAfresh() throws IOException {
        try (LineFiles files = positionsOnly(FileSettings.DEFAULT)) {
            write(files, 0);
            Files.delete(dir.resolve("positions.jsonl"));
            write(files, 1);
            assertThat(starts()).containsExactly(1);
            Files.write(dir.resolve("positions.jsonl"), new byte[0]);
            write(files, 2);
            assertThat(starts()).containsExactly(2);
        }
    }

    @Test
    void lineTornByACrashIsRemovedAtTheNextStart() throws IOException {
        Files.writeString(dir.resolve("positions.jsonl"), "{\"t\":7}\n{\"t\":8,\"ti");
        try (ResultFolder folder = ResultFolder.rotating(dir, OutputSettings.DEFAULT);
                Output files = folder.lines()) {
            files.write(Reports.at(9));
        }
        assertThat(starts()).containsExactly(7, 9);
    }

    @Test
    void thinningKeepsEveryTagWhenTagsTakeTurns() throws IOException {
        try (LineFiles files = positionsOnly(new FileSettings(true, 2, false, 1_000_000))) {
            for (int t = 0; t < 8; t++) {
                files.write(Reports.of("tag" + t % 2, t));
            }
        }
        assertThat(starts()).containsExactly(0, 1, 4, 5);
        assertThat(dir.toFile().list()).containsExactly("positions.jsonl");
    }

    @Test
    void offlineRunDeletesNoRotatedFile() throws IOException {
        Path old = Files.write(dir.resolve("positions-20200101T000000Z.jsonl"), new byte[10]);
        try (ResultFolder folder = ResultFolder.open(dir, Earlier.DELETE);
                LineFiles files = folder.lines()) {
            assertThat(files.onDisk()).allMatch(file -> file.limitBytes == Long.MAX_VALUE);
        }
        assertThat(old).exists();
    }

    @Test
    void everyFileOfTheSettingsHasAnEstimate() throws IOException {
        assertThat(ResultFile.ALL).map(ResultFile::name).containsExactlyInAnyOrderElementsOf(OutputSettings.NAMES);
        String typical = "{\"v\":1,\"t\":500000.0760023,\"time\":\"2026-01-01T00:00:00.076002Z\",\"tag\":\"91b7584a\","
                + "\"packet\":\"rx1-1-166666692\","
                + "\"x\":-0.991,\"y\":0.402,\"radius95_m\":0.250,\"ambiguous\":false,\"calibrated\":false}\n";
        assertThat(StorageEstimate.bytesPerPacket(Testbed.site(), PayloadFormat.NONE, "positions", false))
                .isBetween(typical.length() - 1.0, typical.length() + 1.0);
        for (String name : OutputSettings.NAMES) {
            double plain = StorageEstimate.bytesPerPacket(Testbed.site(), PayloadFormat.NONE, name, false);
            assertThat(StorageEstimate.bytesPerPacket(Testbed.site(), PayloadFormat.NONE, name, true))
                    .isBetween(plain / 12, plain / 3);
        }
    }

    @Test
    void aReloadChangesTheFilesAndLosesNoLine() throws IOException {
        LineFiles files = positionsOnly(FileSettings.DEFAULT);
        Readings metrics = new Readings();
        files.bind(metrics);
        for (int t = 0; t < 4; t++) {
            files.write(Reports.at(t));
            FileSettings next = new FileSettings(true, 1, t % 2 == 0, 1_000_000);
            Configuration usual = Configuration.of(Testbed.site());
            OutputSettings outputs = new OutputSettings(Map.of("positions", next, "tracks", OFF, "measurements", OFF));
            files.reconfigure(new Configuration(
                    usual.site(), Map.of(), outputs, usual.archive(), Map.of(), true, usual.services()));
        }
        files.write(Reports.at(4).withValues(Map.of("volts", 3.1)));
        files.close();
        assertThat(starts()).containsExactly(0, 1, 2, 3, 4);
        assertThat(metrics.get("file.lines.written.positions")).isEqualTo(5);
        assertThat(metrics.get("file.lines.written.packets")).isEqualTo(4);
        for (String name : List.of("positions.jsonl", "packets.jsonl")) {
            assertThat(dir.resolve(name)).content().endsWith(",\"values\":{\"volts\":3.1}}\n");
        }
    }

    private LineFiles positionsOnly(FileSettings settings) throws IOException {
        return new LineFiles(dir, name -> name.equals("positions") ? settings : OFF, this::writeWhatFits, () -> nanos);
    }

    private void writeWhatFits(FileChannel channel, ByteBuffer bytes) throws IOException {
        if (freeBytes == 0) {
            throw new IOException("No space left on device");
        }
        int count = channel.write(bytes.slice().limit((int) Math.min(freeBytes, bytes.remaining())));
        bytes.position(bytes.position() + count);
        freeBytes -= count;
    }

    /** One report, and then time enough for it to reach the disk. */
    private void write(LineFiles files, int seconds) throws IOException {
        files.write(Reports.at(seconds));
        nanos += 5_000_000_000L;
        files.flush();
    }

    private long bytesOnDisk() throws IOException {
        try (Stream<Path> files = Files.list(dir)) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }

    /** Of all stored positions, in the order of their files. Fails on any line that is not whole. */
    private List<Integer> starts() throws IOException {
        List<Path> paths = new ArrayList<>();
        RotatedFiles.list(dir, "positions").forEach(entry -> paths.add(entry.path()));
        Stream.of("positions.jsonl", "positions.jsonl.gz")
                .map(dir::resolve)
                .filter(Files::exists)
                .forEach(paths::add);
        List<Integer> starts = new ArrayList<>();
        for (Path path : paths) {
            try (InputStream raw = Files.newInputStream(path);
                    InputStream in = path.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
                String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                assertThat(text).endsWith("}\n");
                for (String line : text.lines().toList()) {
                    JsonNode row = JSON.readTree(line);
                    starts.add(row.get("t").asInt());
                }
            }
        }
        return starts;
    }
}
