package io.scatterloc.outputs.lines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.OutputSettings;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.Reports;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
    @TempDir
    Path dir;

    @Test
    void writesTheDocumentedLines() throws IOException {
        write(Earlier.REFUSE, 0.5);
        String start = "{\"v\":1,\"t\":0.5000000,\"time\":\"2026-01-01T00:00:00.000000Z\",\"tag\":\"00ab\","
                + "\"packet\":\"rx1-0-0\",";
        assertThat(dir.resolve("packets.jsonl"))
                .hasContent(start + "\"payload\":\"0f\",\"rx\":\"rx1\",\"snr_db\":5.0}");
        assertThat(dir.resolve("measurements.jsonl"))
                .hasContent(start
                        + "\"tx\":\"tx1\",\"rx\":\"rx1\",\"range_m\":12.346,\"angle_deg\":-30.00,\"snr_db\":4.3}");
        assertThat(dir.resolve("positions.jsonl"))
                .hasContent(start
                        + "\"x\":-1.500,\"y\":0.000,\"radius95_m\":0.250,\"ambiguous\":false,\"calibrated\":false}");
    }

    @Test
    void oddNamesAndMissingNumbersStayValidJson() throws IOException {
        Link link = new Link("a\"b\n", 1, OptionalDouble.empty(), Double.NEGATIVE_INFINITY);
        JsonNode line =
                new ObjectMapper().readTree(LineFormat.measurement(Reports.at(0).observation(), "rx1-1-1", link));
        assertThat(line.get("tx").asText()).isEqualTo("a\"b\n");
        assertThat(line.get("angle_deg").isNull()).isTrue();
        assertThat(line.get("snr_db").isNull()).isTrue();
    }

    @Test
    void earlierResultsGoOnlyWhenAsked() throws IOException {
        write(Earlier.REFUSE, 1);
        assertThatThrownBy(() -> write(Earlier.REFUSE, 2))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--overwrite");
        assertThat(starts("packets*")).containsExactly(1.0);
        write(Earlier.DELETE, 3);
        assertThat(starts("packets*")).containsExactly(3.0);
    }

    @Test
    void restartsWithinOneSecondKeepEverything() throws IOException {
        for (int run = 1; run <= 4; run++) {
            write(Earlier.SET_ASIDE, run);
        }
        assertThat(starts("positions.jsonl")).containsExactly(4.0);
        assertThat(starts("positions-*.jsonl")).containsExactlyInAnyOrder(1.0, 2.0, 3.0);
    }

    @Test
    void secondWriterIsRefused() throws IOException {
        try (ResultFolder first = ResultFolder.open(dir, Earlier.REFUSE)) {
            first.lines().close();
            assertThatThrownBy(() -> write(Earlier.DELETE, 1)).hasMessageContaining("another scatterloc");
        }
    }

    @Test
    void fileInPlaceOfTheFolderIsNamed() throws IOException {
        Path file = Files.createFile(dir.resolve("file"));
        assertThatThrownBy(() -> ResultFolder.open(file, Earlier.DELETE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is a file");
    }

    @Test
    void aGzipFileCutAtAnyByteKeepsItsWholeMembersAndStopsNoReader() throws IOException {
        byte[] member = LineFile.gzip("{}\n".getBytes(StandardCharsets.UTF_8));
        for (int length = 0; length <= 2 * member.length; length++) {
            Path folder = Files.createDirectory(dir.resolve("cut" + length));
            byte[] bytes = new byte[length];
            for (int i = 0; i < length; i++) {
                bytes[i] = member[i % member.length];
            }
            Files.write(folder.resolve("packets.jsonl.gz"), bytes);
            OutputSettings settings = new OutputSettings(Map.of("packets", new FileSettings(true, 1, true, 1_000_000)));
            try (ResultFolder restarted = ResultFolder.rotating(folder, settings)) {
                restarted.lines().close();
            }
            StringBuilder text = new StringBuilder();
            long storedBytes = 0;
            try (var files = Files.newDirectoryStream(folder, "packets*.gz")) {
                for (Path file : files) {
                    storedBytes += file.endsWith("packets.jsonl.gz") ? 0 : Files.size(file);
                    try (GZIPInputStream in = new GZIPInputStream(Files.newInputStream(file))) {
                        text.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
                    }
                }
            }
            assertThat(text).hasToString("{}\n".repeat(length / member.length));
            assertThat(storedBytes).isEqualTo(length - length % member.length);
        }
    }

    private void write(Earlier earlier, double seconds) throws IOException {
        try (ResultFolder folder = ResultFolder.open(dir, earlier);
                Output lines = folder.lines()) {
            lines.write(Reports.at(seconds));
        }
    }

    private List<Double> starts(String glob) throws IOException {
        List<Double> starts = new ArrayList<>();
        try (var files = Files.newDirectoryStream(dir, glob)) {
            for (Path file : files) {
                for (String line : Files.readAllLines(file)) {
                    starts.add(new ObjectMapper().readTree(line).get("t").asDouble());
                }
            }
        }
        return starts;
    }
}
