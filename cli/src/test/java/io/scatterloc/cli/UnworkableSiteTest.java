package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sites that are valid, and yet cannot do their job. */
class UnworkableSiteTest {
    private static final String ROOM = "[0, 0];[16, 0];[16, 10];[0, 10]";
    private static final String ARRAY = "[8, 5], array: {elements: 2, spacing_m: 0.159, axis_deg: 0}";
    private static final String CHANNELS = ", carrier_channels: [0, 1], backscatter_channels: [2, 3]";
    private static final String ONE_ELEMENT =
            "[8, 5], array: {elements: 1, spacing_m: 0.159, axis_deg: 0}, carrier_channels: [0], backscatter_channels: [1]";

    @TempDir
    Path out;

    @ParameterizedTest
    @ValueSource(strings = {"testbed", "two-receivers", "uneven-y", "x440", "x410", "n310"})
    void theExamplesHaveNoFlaw(String name) {
        assertThat(warnings(Path.of("..", "config", name + ".yaml"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    zones: [{id: dock, polygon: [[40, 0], [45, 0], [45, 6]]}]             | zone dock lies outside
                    zones: [{id: yard, polygon: [[16, 0], [20, 0], [20, 9], [16, 9]]}]    | zone yard lies outside
                    zones: [{id: ramp, polygon: [[14, 14], [20, 8], [20, 14]]}]           | zone ramp lies outside
                    reference_tags: [{id: "00a1", position: [3, 12]}]                     | 00a1 at (3.00, 12.00) lies outside
                    history: {max_days: 3650}                                             | holds 4.3 days whole or about 36
                    history: {max_days: 200, max_mb: 1000}                                | holds 0.9 days
                    """)
    void aSettingThatCannotTakeEffectIsNamed(String setting, String warning) throws IOException {
        assertThat(warnings(site(ROOM, ARRAY + CHANNELS, setting)))
                .singleElement()
                .asString()
                .contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "zones: [{id: all, polygon: [[-900, -900], [900, -900], [0, 900]]}]",
                "zones: [{id: peg, polygon: [[3, 3], [3.1, 3], [3, 3.1]]}]",
                "zones: [{id: door, polygon: [[15.5, 4], [30, 4], [30, 5], [15.5, 5]]}]",
                "reference_tags: [{id: \"00a1\", position: [16, 10]}]",
                "history: {max_days: 4}"
            })
    void aSettingThatWorksPasses(String setting) throws IOException {
        assertThat(warnings(site(ROOM, ARRAY + CHANNELS, setting))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    [[0, 0], [2.7, 0], [0, 0.5]]                      | false
                    [[0, 0], [2.9, 0], [0, 0.5]]                      | true
                    [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]      | false
                    [[0, 0, 0], [2, 0, 0], [0, 0.3, 0], [2, 0, -0.3]] | true
                    """)
    void anArrayTooWideToSearchIsNamed(String offsets, boolean named) throws IOException {
        int elements = offsets.split("], ", -1).length;
        String channels = elements == 3
                ? ", carrier_channels: [0, 1, 2], backscatter_channels: [3, 4, 5]"
                : ", carrier_channels: [0, 1, 2, 3], backscatter_channels: [4, 5, 6, 7]";
        Path site = site(ROOM.replace("]", ", 2]"), "[8, 5, 2], array: {offsets_m: " + offsets + "}" + channels, "");
        Files.writeString(site, Files.readString(site).replace("[16, 10]}", "[16, 10], heights_m: [0.2, 1.8]}"));
        assertThat(warnings(site).stream().anyMatch(line -> line.contains("too wide")))
                .isEqualTo(named);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    2.0 | [[0, 0], [0.159, 0]]         | cannot see height
                    1.0 | [[0, 0], [0.6, 0.3]]         | above the array from one below
                    1.0 | [[0, 0, 0], [0.1, 0, 0.7]]   |
                    """)
    void aLayoutThatCannotSeeHeightIsNamed(double heightM, String offsets, String warning) throws IOException {
        String receiver = "[8, 5, " + heightM + "], array: {offsets_m: " + offsets + "}" + CHANNELS;
        Path site = site(ROOM.replace("]", ", " + heightM + "]"), receiver, "");
        Files.writeString(site, Files.readString(site).replace("[16, 10]}", "[16, 10], heights_m: [0.2, 1.8]}"));
        if (warning == null) {
            assertThat(warnings(site)).isEmpty();
        } else {
            assertThat(warnings(site)).anyMatch(line -> line.contains(warning));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    [0, 0];[1, 0];[1, 1];[0, 1]      | [8, 5]  | both  | all transmitters stand within 1.4 m
                    [0, 5];[16, 5]                   | [8, 5]  | both  | mirror image
                    [0, 0];[16, 0];[16, 10];[0, 10]  | [8, 0]  | right | faces away from 100% of the area
                    [0, 0];[16, 0];[16, 10];[0, 10]  | [8, 5]  | left  | faces away from 50% of the area
                    [0, 70];[9, 70]                  | [8, 70] | right | no better than a guess
                    """)
    void aHopelessLayoutIsNamed(String transmitters, String receiver, String facing, String warning)
            throws IOException {
        String array = receiver + ", array: {elements: 2, spacing_m: 0.159, axis_deg: 0, facing: " + facing + "}";
        assertThat(warnings(site(transmitters, array + CHANNELS, ""))).anyMatch(line -> line.contains(warning));
    }

    @Test
    void anArrayOnAWallThatFacesTheRoomPasses() throws IOException {
        String array = "[8, 0.5], array: {elements: 2, spacing_m: 0.159, axis_deg: 0, facing: left}";
        assertThat(warnings(site(ROOM, array + CHANNELS, ""))).isEmpty();
    }

    @Test
    void aYardTooLargeForItsTagsIsForetold() throws IOException {
        Path site = site("[0, 0];[200, 100]", ARRAY.replace("[8, 5]", "[100, 50]") + CHANNELS, "");
        Files.writeString(
                site, Files.readString(site).replace("[16, 10]", "[200, 100]").replace("960000", "480000"));
        assertThat(warnings(site)).anyMatch(line -> line.contains("far tags may not decode"));
    }

    @Test
    void tooFewRangesAreNamedByCheckAndByProcessingACaptureOrItsArchive() throws IOException {
        Path site = site("[0, 0];[16, 10]", ONE_ELEMENT, "");
        String cause = "no angle and 2 of the 3 ranges";
        assertThat(warnings(site)).singleElement().asString().contains(cause);

        Path capture = simulate(site, "0.02");
        Path results = out.resolve("results");
        assertThat(Invocation.of("process", "--config", site, "--out", results, "--archive", capture)
                        .log())
                .containsOnlyOnce("2 of 2 gave no position (too_few_measurements)")
                .contains(cause);
        assertThat(Invocation.of("process", "--config", site, "--out", out.resolve("again"), results.resolve("archive"))
                        .log())
                .contains("2 of 2 gave no position", cause);
    }

    @Test
    void aCombOfAThousandTonesGivesLinks() throws IOException {
        Path site = site("[0, 0]", ARRAY + CHANNELS, "");
        Files.writeString(
                site,
                Files.readString(site)
                        .replace("subcarriers: 41, spacing_hz: 960000", "subcarriers: 1024, spacing_hz: 3000")
                        .replace("bit_us: 48", "bit_us: 700")
                        .replace("61440000", "3840000")
                        .concat("clocks: {transmitter_ppm: 0.1, tag_ppm: 0.1}"));
        assertThat(Invocation.of("process", "--config", site, "--out", out.resolve("results"), simulate(site, "0.2"))
                        .log())
                .contains("2 packets, 2 positions");
    }

    @Test
    void aShortCaptureInWhichNothingDecodesSaysWhatToCheck() throws IOException {
        Path site = site("[0, 0]", ARRAY + CHANNELS, "");
        Path capture = simulate(site, "0.02");
        Files.writeString(site, Files.readString(site).replace("id_bits: 16", "id_bits: 24"));
        assertThat(Invocation.of("process", "--config", site, "--out", out.resolve("results"), capture)
                        .log())
                .containsOnlyOnce("no packet was decoded")
                .contains("id_bits");
    }

    private Path simulate(Path site, String seconds) {
        Path folder = out.resolve("capture");
        Invocation run = Invocation.of(
                "simulate",
                "--config=" + site,
                "--out=" + folder,
                "--room=free",
                "--tags=2",
                "--snr=25",
                "--no-collisions",
                "--window=" + seconds,
                "--seconds=" + seconds);
        assertThat(run.status()).as(run.err()).isZero();
        return folder.resolve("rx1.sigmf-meta");
    }

    /** The warnings that do not depend on the host or its disk. */
    private List<String> warnings(Path site) {
        Invocation run = Invocation.of("check", "--no-radio", "--config", site, "--data-dir", out);
        assertThat(run.status()).as(run.err()).isZero();
        return run.out()
                .lines()
                .takeWhile(line -> !line.contains("the caps total"))
                .filter(line -> line.contains("WARN"))
                .toList();
    }

    private Path site(String transmitters, String receiver, String tail) throws IOException {
        StringBuilder text = new StringBuilder("""
                version: 1
                area: {min: [0, 0], max: [16, 10]}
                waveform: {center_hz: 897500000, subcarriers: 41, spacing_hz: 960000}
                tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 16, payload_bits: 0}
                transmitters:
                """);
        String[] places = transmitters.split(";", -1);
        for (int i = 0; i < places.length; i++) {
            text.append("  - {id: tx" + i + ", position: " + places[i] + ", offset_hz: " + 240_000 * i
                    + ", pilot_root: " + (i + 1) + "}\n");
        }
        text.append("receivers: [{id: rx1, sample_rate_hz: 61440000, position: " + receiver + "}]\n");
        return Files.writeString(out.resolve("site.yaml"), text + tail + "\n");
    }
}
