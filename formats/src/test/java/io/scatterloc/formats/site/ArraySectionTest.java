package io.scatterloc.formats.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArraySectionTest {
    private static final String SPAN = "heights_m: [0.25, 1.75]";

    @TempDir
    Path folder;

    private Site read(String text) throws IOException {
        return SiteFile.read(Files.writeString(folder.resolve("site.yaml"), text));
    }

    private Site site(String heights, String position, String array, int elements) throws IOException {
        return read("""
                version: 1
                area: {min: [0, 0], max: [16, 10], %s}
                waveform: {center_hz: 897500000, subcarriers: 41, spacing_hz: 960000}
                tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 16, payload_bits: 0}
                transmitters: [{id: tx1, position: [0, 0, 2], offset_hz: 0, pilot_root: 1}]
                receivers: [{id: rx1, sample_rate_hz: 61440000, position: %s, array: {%s},
                             carrier_channels: %s, backscatter_channels: %s}]
                """.formatted(
                        heights,
                        position,
                        array,
                        IntStream.range(0, elements).boxed().toList(),
                        IntStream.range(8, 8 + elements).boxed().toList()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    [8, 5, 2]    | offsets_m: [[-0.16, 0], [0, 0], [0.16, 0]], axis_deg: 90
                    [8, 5, 2]    | offsets_m: [[0, -0.16], [0, 0], [0, 0.16]]
                    [8, 4.84, 1] | offsets_m: [[0, 0, 1], [0.16, 0, 1], [0.32, 0, 1]], axis_deg: 90, elements: 3
                    """)
    void aLineGivenAsOffsetsIsTheLine(String position, String array) throws IOException {
        assertThat(site(SPAN, position, array, 3))
                .isEqualTo(site(SPAN, "[8, 5, 2]", "elements: 3, spacing_m: 0.16, axis_deg: 90", 3));
    }

    @Test
    void anyArrayKeepsItsElementsInPlaceAndIsWrittenAsItWasRead() throws IOException {
        SplittableRandom random = new SplittableRandom(7);
        for (int trial = 0; trial < 200; trial++) {
            int elements = 1 + random.nextInt(8);
            double flat = random.nextInt(2);
            List<Point> offsets = Stream.generate(() ->
                            new Point(random.nextDouble(-1, 1), random.nextDouble(-1, 1), flat * random.nextDouble()))
                    .limit(elements)
                    .toList();
            int axisDeg = random.nextInt(-360, 360);
            String listed = offsets.stream()
                    .map(at -> List.of(at.x(), at.y(), at.z()))
                    .toList()
                    .toString();
            Site site = site(SPAN, "[8, 5, 2]", "axis_deg: " + axisDeg + ", offsets_m: " + listed, elements);
            Receiver receiver = site.receivers().get(0);
            for (int m = 0; m < elements; m++) {
                Point stated = new Point(8, 5, 2).plus(offsets.get(m).turned(Math.toRadians(axisDeg)));
                assertThat(receiver.position()
                                .plus(receiver.array().siteOffsetM(m))
                                .distanceTo(stated))
                        .isLessThan(1e-3);
            }
            assertThat(read(SiteFile.toYaml(site))).isEqualTo(site);
        }
    }

    @Test
    void theUsualHeightIsTheMiddleOfTheSpanUnlessItIsGiven() throws IOException {
        assertThat(site(SPAN, "[8, 5, 2]", "elements: 1", 1).area().min().z()).isEqualTo(1);
        assertThat(site(SPAN + ", tag_height_m: 0.5", "[8, 5, 2]", "elements: 1", 1)
                        .area()
                        .min()
                        .z())
                .isEqualTo(0.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    heights_m: [0, 2]                  | offsets_m: [[0, 0], [0, 0]]                  | another element stands
                    heights_m: [0, 2]                  | offsets_m: [[0, 0], [0,6, 0]]                | with a point for decimals
                    heights_m: [0, 2]                  | offsets_m: [[0, 0], [600, 0]]                | in metres
                    heights_m: [0, 2]                  | offsets_m: [[0, 0], [1, 0]], spacing_m: 0.16 | remove one of the two
                    heights_m: [0, 2]                  | offsets_m: [[0, 0], [1, 0]], elements: 4     | offsets_m lists 2
                    heights_m: [0, 2]                  | offsets_m: []                                | list 1 to 8
                    heights_m: [2, 0]                  | offsets_m: [[0, 0], [1, 0]]                  | the second above the first
                    heights_m: 2                       | offsets_m: [[0, 0], [1, 0]]                  | [lowest, highest]
                    heights_m: [0, 2], tag_height_m: 3 | offsets_m: [[0, 0], [1, 0]]                  | must lie within heights_m
                    """)
    void oneSlipGivesOneErrorWithItsRemedy(String heights, String array, String message) {
        assertThatThrownBy(() -> site(heights, "[8, 5, 2]", array, 2))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("errors");
    }
}
