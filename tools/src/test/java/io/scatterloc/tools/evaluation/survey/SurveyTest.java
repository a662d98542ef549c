package io.scatterloc.tools.evaluation.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.tools.evaluation.report.Report;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyTest {
    @Test
    void scoresCurrentRotatedAndGzippedFilesTogether(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("positions.jsonl"), fix("000a", 1) + fix("00ff", 0));
        Files.writeString(folder.resolve("positions-20260101T120000Z.jsonl"), fix("000a", 3));
        Files.write(folder.resolve("positions-20260101T120000Z.jsonl.gz"), gzip(fix("000a", 3)));
        Files.write(folder.resolve("positions-20260101T120000Z_2.jsonl.gz"), gzip(fix("000b", 5)));
        Files.write(folder.resolve("tracks.jsonl.gz"), gzip(fix("000b", 1)));

        Report report = score(folder);

        assertThat(report.files().get("score.csv"))
                .contains(
                        "1,positions,3,3.00,4.98,3.00,3.42,0.333,2,1,1,3,0,0\n",
                        "1,tracks,1,1.00,1.00,1.00,1.00,1.00,1,2,0,1,0,0\n");
        assertThat(report.files().get("score-tags.csv"))
                .contains(
                        "1,positions,000a,0.0,7.0,2,1.00,3.00,2.00,2.24,0.500\n", "1,positions,000c,0.0,7.0,0,,,,,\n");
        assertThat(report.summary()).contains("Never seen among the positions: 000c\n");
    }

    @Test
    void damageIsCountedAndTheRestScored(@TempDir Path folder) throws IOException {
        Files.writeString(
                folder.resolve("positions.jsonl"),
                "x".repeat(200_000) + "\n\r\n{\"tag\":\"0a\",\"x\":null,\"y\":1}\n" + fix("0a", 1) + "{\"v\":1,\"ta");
        byte[] whole = gzip(fix("0a", 1));
        Files.write(folder.resolve("positions-20260101T120000Z.jsonl.gz"), Arrays.copyOf(whole, whole.length - 4));

        Report report = score(folder);

        assertThat(report.files().get("score.csv")).contains("1,positions,2,1.00,");
        assertThat(report.summary()).contains("bad lines: 3, cut files: 1");
    }

    @Test
    void refusesAFolderWithoutFixesAndANewerFormat(@TempDir Path folder) throws IOException {
        assertThatThrownBy(() -> score(folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("holds no positions.jsonl");
        Files.writeString(folder.resolve("positions.jsonl"), "{\"v\":2}\n");
        assertThatThrownBy(() -> score(folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("version 2");
    }

    private static Report score(Path folder) throws IOException {
        Path tags = Files.writeString(folder.resolve("tags.csv"), "tag,x,y\nA,0,7\n0b,0,7\nc,0,7\n");
        return new Survey(folder, tags).run((share, detail) -> assertThat(share).isBetween(0.0, 1.0));
    }

    private static String fix(String tag, double errorM) {
        return "{\"v\":1,\"tag\":\"" + tag + "\",\"x\":" + errorM + ",\"y\":7,\"radius95_m\":2}\n";
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }
}
