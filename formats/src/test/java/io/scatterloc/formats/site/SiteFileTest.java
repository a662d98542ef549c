package io.scatterloc.formats.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.DecoderSettings;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Waveform;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteFileTest {
    private static final Path SHIPPED = Path.of("..", "config", "testbed.yaml");
    private static final String SITE = """
            version: 1
            area: {min: [-19, -0.5], max: [1, 6.5]}
            waveform:
              center_hz: 897.5e6
              subcarriers: 41
              spacing_hz: 960_000
            tag: {shift_hz: 45e6, bit_us: 48, preamble: 001101001110, id_bits: 32, payload_bits: 24}
            transmitters:
              - {id: tx1, position: [0, 0], offset_hz: -480000, pilot_root: 1}
              - {id: tx2, position: [0, 6], offset_hz: -240000, pilot_root: 2}
            receivers:
              - id: rx1
                position: [-9, 3]
                sample_rate_hz: 61440000
                array: {elements: 2, spacing_m: 0.159, axis_deg: 0}  # 0°
                carrier_channels: [0, 1]
                backscatter_channels: [4, 5]
            """;

    @TempDir
    Path folder;

    @Test
    void theShippedFileIsTheTestbed() {
        assertThat(SiteFile.read(SHIPPED)).isEqualTo(Testbed.site());
    }

    @Test
    void heightsAreGivenForEverythingOrForNothing() throws IOException {
        String high = SITE.replace("6.5]}", "6.5], tag_height_m: 0.8}")
                .replace("[0, 0]", "[0, 0, 0]")
                .replace("[0, 6]", "[0, 6, 2]")
                .replace("[-9, 3]", "[-9, 3, 2.5]");
        Site site = read(high);
        assertThat(site.area().corners()).allMatch(corner -> corner.z() == 0.8);
        assertThat(site.receivers().get(0).position()).isEqualTo(new Point(-9, 3, 2.5));
        assertThat(read(SiteFile.toYaml(site))).isEqualTo(site);
        assertThatThrownBy(() -> read(high.replace("[0, 6, 2]", "[0, 6]"))).hasMessageContaining("this radio's height");
        assertThatThrownBy(() -> read(SITE.replace("[0, 6]", "[0, 6,5]"))).hasMessageContaining("a point for decimals");
    }

    @Test
    void exponentsAreNumbersAndAnUnquotedPreambleKeepsItsZeros() throws IOException {
        Site site = read(SITE);
        assertThat(site.waveform()).isEqualTo(new Waveform(897_500_000, 41, 960_000));
        assertThat(site.tag().preamble()).isEqualTo("001101001110");
    }

    @Test
    void optionalSettingsReachTheSiteAndReadBack() throws IOException {
        Site site = read(SITE.replace("axis_deg: 0", "axis_deg: 90, facing: Left") + """
                clocks: {transmitter_ppm: 2, tag_ppm: 3}
                decoder: {tone_group: 4, max_overlap: 5}
                estimator: {method: srae, delay_grid: 512, angle_grid: 64, srae_threshold: 0.1,
                  jrac_delay_threshold: 0.3, jrac_clip_threshold: 0.4}
                locator: {method: irls, irls_iterations: 7, irls_epsilon: 1e-9}
                """);
        assertThat(site.clocks()).isEqualTo(new ClockTolerance(2, 3, 0));
        assertThat(site.receivers().get(0).array())
                .isEqualTo(new AntennaArray(2, 0.159, Math.PI / 2, AntennaArray.Facing.LEFT));
        assertThat(site.processing())
                .isEqualTo(new Processing(
                        new DecoderSettings(4, 5),
                        new EstimatorSettings(EstimatorSettings.Method.SRAE, 512, 64, 0.1, 0.3, 0.4, 0.5, 0.5, 0.5),
                        new LocatorSettings(LocatorSettings.Method.IRLS, 7, 1e-9, LocatorSettings.Ml.DEFAULT)));
        assertThat(read(SiteFile.toYaml(site))).isEqualTo(site);
    }

    @Test
    void convertedUnitsReadBackExactly() throws IOException {
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            Site site = read(SITE.replace("axis_deg: 0", "axis_deg: " + random.nextDouble(-360, 360))
                    .replace("bit_us: 48", "bit_us: " + random.nextDouble(20, 200)));
            assertThat(read(SiteFile.toYaml(site))).isEqualTo(site);
        }
        assertThat(SiteFile.toYaml(read(SITE.replace("axis_deg: 0", "axis_deg: 30"))))
                .contains("axis_deg: 30\n", "bit_us: 48\n");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "windows-1252, false"})
    void readsWhatWindowsEditorsSave(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "") + SITE.replace("\n", "\r\n").replace(": ", ":\t");
        Path file = Files.write(folder.resolve("saved.yaml"), text.getBytes(Charset.forName(charset)));
        assertThat(SiteFile.read(file)).isEqualTo(read(SITE));
    }

    @Test
    void oneElementNeedsNoSpacingOrAxis() throws IOException {
        Site site = read(SITE.replace("2, spacing_m: 0.159, axis_deg: 0", "1")
                .replace("[0, 1]", "[0]")
                .replace("[4, 5]", "[4]"));
        assertThat(site.receivers().get(0).array().spacingM()).isPositive();
        assertThat(read(SiteFile.toYaml(site))).isEqualTo(site);
    }

    @Test
    void anEntryMayInheritFromAnother() throws IOException {
        Site site = read(SITE.replace("- id: rx1", "- &first\n    id: rx1") + "  - {<<: *first, id: rx2}\n");
        assertThat(site.receivers()).extracting(Receiver::id).containsExactly("rx1", "rx2");
    }

    @Test
    void listsEveryErrorOnceInTheOrderOfTheFile() {
        String text = SITE.replace("subcarriers", "subcariers")
                .replace("id_bits: 32", "id_bits: 65")
                .replace("tx2", "TX1")
                .replace("[4, 5]", "[4, 1]");
        assertThat(catchThrowable(() -> read(text)).getMessage().replace(folder.resolve("site.yaml") + ":", ""))
                .isEqualTo("""
                        the site file has 4 errors:
                          5: waveform.subcariers = 41: unknown key; did you mean subcarriers?
                          7: tag.id_bits = 65: write a whole number from 1 to 64
                          10: transmitters[1].id = TX1: already used on line 9; give each its own id
                          17: receivers[0].backscatter_channels[1] = 1: this channel is listed twice; \
                        each element needs two channels of its own""");
    }

    @Test
    void anUnrelatedErrorDoesNotHideThatTheSignalCannotBeReceived() {
        assertThatThrownBy(() -> read(SITE.replace("61440000", "30720000").replace("rx1", "../rx1")))
                .hasMessageContainingAll(
                        "2 errors", ":12: receivers[0].id", ":14: receivers[0].sample_rate_hz", "raise");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "version: 1|version: 2|newer scatterloc",
                "version: 1|# none|version is missing",
                "waveform:|wavefrom:|did you mean waveform?",
                "897.5e6|897.5 MHz|:4: waveform.center_hz = 897.5 MHz",
                "897.5e6|.nan|write a number",
                "41|41.5|whole number from 4 to 1024",
                "id_bits: 32|id_bits: 32, id_bits: 8|already set on line 7",
                "001101001110|0011|preamble = 0011: write 12 to 128 bits",
                "[1, 6.5]|[1, -6.5]|must exceed",
                "[1, 6.5]|[1, 6,5]|write [x, y]",
                "[1, 6.5]|[100, 650]|shrink the area",
                "axis_deg: 0|axis_deg: 12,5|decimal point",
                "axis_deg: 0|axis_deg: 0, facing: up|both, left, right",
                "[0, 1]|[0, 1, 2]|array.elements is 2",
                "elements: 2|elements: 9|from 1 to 8",
                "-240000|480000|tx1 and tx2 share a tone",
                "'  subcarriers'|'\tsubcarriers'|use spaces on line 5",
                "[-9, 3]|[-9, 3|starts on line 13"
            })
    void oneSlipGivesOneErrorWithItsRemedy(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(SITE.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("site.yaml:", message)
                .hasMessageNotContaining("errors");
    }

    @Test
    void aMissingOrEmptyFileSaysSo() {
        assertThatThrownBy(() -> SiteFile.read(folder.resolve("none.yaml"))).hasMessageContaining("does not exist");
        assertThatThrownBy(() -> SiteFile.read(folder)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> read("# later\n")).hasMessageContaining("is empty");
    }

    @Test
    void aDamagedFileIsReadOrExplained() {
        Random random = new Random(2);
        String marks = "[]{}:,-#&*!|<\"' \n\t0e.\0";
        for (int trial = 0; trial < 300; trial++) {
            StringBuilder text = new StringBuilder(SITE);
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(8), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
            Throwable thrown = catchThrowable(() -> read(text.toString()));
            if (thrown != null) {
                assertThat(thrown).as(text.toString()).isInstanceOf(BadInputException.class);
            }
        }
    }

    private Site read(String text) throws IOException {
        return SiteFile.read(Files.writeString(folder.resolve("site.yaml"), text));
    }
}
