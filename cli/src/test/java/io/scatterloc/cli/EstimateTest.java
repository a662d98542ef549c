package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.receiver.SmallSite;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
    private static final int TONES = 30;

    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource({
        "jrac, <c8, false, 1, 2, 4",
        "srae, >c8, true, 1e-30, 1, 4",
        "fft2d, >c16, false, 1e200, 2, 3",
        "music2d, <c16, true, 1e-200, 2, 4",
        "music2d, <c8, false, 1, 1, 1",
        "jrac, <c8, true, 1, 1, 1",
        "ir-first, <c8, true, 1, 2, 4"
    })
    void findsAPathInAnyLayoutAtAnyScaleThoughTheSnapshotsMeanIsZero(
            String method, String type, boolean fortran, double scale, int snapshots, int antennas) throws IOException {
        int values = 3 * snapshots * TONES * antennas;
        int bytes = type.endsWith("8") ? 8 : 16;
        ByteBuffer data = ByteBuffer.allocate(values * bytes)
                .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < values; i++) {
            int m = i % antennas;
            int n = i / antennas % TONES;
            int k = i / (antennas * TONES) % snapshots;
            int o = i / (antennas * TONES * snapshots);
            // Half a wavelength apart at 30°, and a path of 0, 140 or 280 m.
            double phase = Math.PI * (k + 0.5 * m - 2 * n * 1e6 * 140 * o / 299_792_458.0);
            int at = bytes * (fortran ? o + 3 * (k + snapshots * (n + TONES * m)) : i);
            if (bytes == 8) {
                data.putFloat(at, (float) (scale * Math.cos(phase)))
                        .putFloat(at + 4, (float) (scale * Math.sin(phase)));
            } else {
                data.putDouble(at, scale * Math.cos(phase)).putDouble(at + 8, scale * Math.sin(phase));
            }
        }
        Path array = npy(dir, type, fortran, "3, " + snapshots + ", " + TONES + ", " + antennas, data.array());
        Invocation run = Invocation.of("estimate", "--setup", setup(""), "--estimator", method, array);
        List<String[]> rows = rows(run.out());
        assertThat(rows).as(run.err()).hasSize(3);
        for (int o = 0; o < 3; o++) {
            assertThat(Double.parseDouble(rows.get(o)[1])).isCloseTo(140.0 * o, within(0.08));
            assertThat(rows.get(o)[2]).isEqualTo(antennas == 1 || method.equals("ir-first") ? "" : "30.000");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <f8 | 1, 1, 8, 2 | '' | shape (1, 1, 8, 2) and type float64
            <c8 | 8, 2 | '' | shape (8, 2) and type complex64
            <c8 | 1, 4000000000, 8, 2 | '' | the limits are
            <c8 | 900000000000000000, 1, 8, 2 | '' | cut short
            <c8 | 99999999999999999999, 1, 8, 2 | '' | damaged
            <c8 | 1, 1, 8, 2 | , "baseline_m": [1, 2] | baseline_m has 2 values
            <c8 | 1, 1, 8, 2 | , "version": 2 | version 2
            <c8 | 1, 1, 8, 2 | , /* lab */ "carrier_center_hz": NaN, | carrier_center_hz is
            """)
    void badInputIsRefusedWithItsCause(String type, String shape, String more, String message) throws IOException {
        Invocation run = Invocation.of("estimate", "--setup", setup(more), npy(dir, type, false, shape, new byte[128]));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void anObservationOfZerosGetsABlankRow() throws IOException {
        Invocation run =
                Invocation.of("estimate", "--setup", setup(""), npy(dir, "<c8", false, "1, 1, 8, 2", new byte[128]));
        assertThat(run.out()).isEqualTo("observation,range_m,angle_deg\n0,,\n");
        assertThat(run.log()).contains("1 of 1 rows are blank");
    }

    @Test
    void anExportGivesTheMeasurementsAgain() throws IOException {
        Path site = Files.writeString(dir.resolve("small.yaml"), SiteFile.toYaml(SmallSite.SITE));
        run(
                "simulate --room sparse --tags 2 --snr 15 --no-collisions --window 0.02 --seconds 0.03 --config",
                site,
                "--out",
                dir.resolve("cap"));
        Path export = dir.resolve("export");
        byte[] first = null;
        for (String flags : List.of("--estimator jrac", "--estimator fft2d", "--estimator srae --as-published")) {
            run(
                    "process --overwrite " + flags + " --config",
                    site,
                    "--out",
                    dir.resolve("out"),
                    "--export-cfr",
                    export,
                    dir.resolve("cap/rx1"));
            byte[] exported = Files.readAllBytes(export.resolve("cfr.npy"));
            first = first == null ? exported : first;
            assertThat(exported).isEqualTo(first);
            List<String[]> rows = rows(run(
                    "estimate " + flags + " --setup",
                    export.resolve("setup.json"),
                    "--carrier",
                    export.resolve("carrier.npy"),
                    export.resolve("cfr.npy")));
            List<String[]> index = rows(Files.readString(export.resolve("index.csv")));
            List<String> lines = Files.readAllLines(dir.resolve("out/measurements.jsonl"));
            assertThat(lines).hasSizeGreaterThanOrEqualTo(4).hasSameSizeAs(rows).hasSameSizeAs(index);
            for (int i = 0; i < lines.size(); i++) {
                JsonNode line = new ObjectMapper().readTree(lines.get(i));
                assertThat(index.get(i))
                        .startsWith("" + i, line.get("tag").asText())
                        .containsSequence(
                                line.get("time").asText(),
                                line.get("tx").asText(),
                                line.get("packet").asText());
                assertThat(Double.parseDouble(rows.get(i)[1]))
                        .isCloseTo(line.get("range_m").asDouble(), within(0.01));
                assertThat(Double.parseDouble(rows.get(i)[2]))
                        .isCloseTo(line.get("angle_deg").asDouble(), within(0.06));
            }
        }
    }

    private static String run(String words, Object... more) {
        Invocation run = Invocation.of(
                Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(more)).toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    private static List<String[]> rows(String csv) {
        return csv.lines().skip(1).map(line -> line.split(",", -1)).toList();
    }

    private Path setup(String more) throws IOException {
        return Files.writeString(
                dir.resolve("setup.json"),
                "{\"center_hz\": 299792458, \"spacing_hz\": 1e6, \"element_spacing_m\": 0.5" + more + "}");
    }

    static Path npy(Path dir, String type, boolean fortran, String shape, byte[] data) throws IOException {
        String text = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                + shape + "), }\n";
        byte[] header = ("\u0093NUMPY\1\0" + (char) text.length() + "\0" + text).getBytes(StandardCharsets.ISO_8859_1);
        return Files.write(
                dir.resolve("cfr.npy"),
                ByteBuffer.allocate(header.length + data.length)
                        .put(header)
                        .put(data)
                        .array());
    }
}
