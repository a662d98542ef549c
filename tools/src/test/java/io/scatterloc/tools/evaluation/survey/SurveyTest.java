package io.scatterloc.tools.evaluation.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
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
                        "1,positions,3,3.00,4.98,3.00,3.42,0.333,2,1,1,3,0,0,\n",
                        "1,tracks,1,1.00,1.00,1.00,1.00,1.00,1,2,0,1,0,0,\n");
        assertThat(report.files().get("score-tags.csv"))
                .contains(
                        "1,positions,000a,0.0,7.0,2,1.00,3.00,2.00,2.24,0.500\n", "1,positions,000c,0.0,7.0,0,,,,,\n");
        assertThat(report.summary()).contains("Never seen among the positions: 000c\n");
    }

    /** The tag is 3 m from the array along −y and 4 m below it, and 4 m straight below the transmitter. */
    @Test
    void writesEachPacketsPositionRangeAndAngleErrorsAndEachPlot(@TempDir Path folder) throws IOException {
        Site site = SiteFile.read(Files.writeString(folder.resolve("site.yaml"), """
                version: 1
                area: {min: [-5, -5], max: [5, 5], heights_m: [0, 2]}
                waveform: {center_hz: 897500000, subcarriers: 13, spacing_hz: 960000}
                tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 32, payload_bits: 24}
                transmitters: [{id: tx1, position: [0, -3, 5], offset_hz: 0, pilot_root: 1}]
                receivers:
                  - id: rx1
                    position: [0, 0, 5]
                    sample_rate_hz: 15360000
                    array: {axis_deg: 90, offsets_m: [[0.2, 0], [-0.1, 0.1], [-0.1, -0.1]]}
                    carrier_channels: [0, 1, 2]
                    backscatter_channels: [3, 4, 5]
                """));
        Path tags = Files.writeString(folder.resolve("tags.csv"), "tag,x,y,z\n0a,0,-3,1\n");
        String head = "{'v':1,'t':0.5,'tag':'0a','packet':'rx1-1-7',";
        Files.writeString(
                folder.resolve("positions.jsonl"),
                (head + "'x':0.3,'y':-3.4,'z':0.75,'radius95_m':1,'height95_m':0.5}").replace('\'', '"'));
        Files.writeString(
                folder.resolve("measurements.jsonl"),
                (head
                                + "'tx':'tx1','rx':'rx1','range_m':9.25,'angle_deg':-35.87,'snr_db':7,'azimuth_deg':-178,'elevation_deg':50.13}\n"
                                + head + "'tx':'tx9','rx':'rx1','range_m':9}")
                        .replace('\'', '"'));

        Report report = score(folder, tags, Optional.of(site));

        assertThat(Files.readAllLines(folder.resolve("score-packets.csv")))
                .endsWith(
                        "1,positions,rx1-1-7,0a,0.5000000,0.300,-3.400,0.750,0.000,-3.000,1.000,0.500,-0.250,1.000,0.500");
        assertThat(Files.readAllLines(folder.resolve("score-links.csv")))
                .endsWith(
                        "1,run,rx1-1-7,0a,tx1,rx1,0.5000000,9.250,0.250,-35.870,1.000,-178.000,2.000,50.130,-3.000,7.000");
        assertThat(report.summary()).contains("radios that the site lacks (bad lines: 1");
        assertThat(folder.toFile().list()).containsAll(Survey.FILES).noneMatch(name -> name.startsWith("."));

        score(folder);
        assertThat(folder.toFile().list())
                .contains("score-position.svg")
                .doesNotContain("score-links.csv", "score-height.svg");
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
        return score(folder, tags, Optional.empty());
    }

    private static Report score(Path folder, Path tags, Optional<Site> site) throws IOException {
        ReportFolder out = new ReportFolder(folder, Survey.FILES, true);
        try {
            Report report = new Survey(folder, tags, site)
                    .run((share, detail) -> assertThat(share).isBetween(0.0, 1.0), out);
            out.save(report);
            return report;
        } finally {
            out.discardDrafts();
        }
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
