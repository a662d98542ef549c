package io.scatterloc.tools.inspection;

import static io.scatterloc.tools.inspection.Testbench.SITE;
import static io.scatterloc.tools.inspection.Testbench.causes;
import static io.scatterloc.tools.inspection.Testbench.edit;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.Site;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.report.InspectionReport;
import io.scatterloc.tools.inspection.report.SiteLines;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One crowded capture, and its site file broken in many ways. */
class WrongSiteTest {
    private static final String PREAMBLE = "1101101001000100010001111000";
    private static final String Y_OFFSETS = "[[0, 0, 0], [0.6, 0, 0], [-0.24, 0.42, 0.2], [-0.18, -0.31, 0]]";
    private static final String SWAPPED = edit(
            SITE,
            "carrier_channels",
            "other",
            "backscatter_channels",
            "carrier_channels",
            "other",
            "backscatter_channels");

    private static Testbench bench;
    private static Inspection right;

    @BeforeAll
    static void record(@TempDir Path folder) throws IOException {
        bench = new Testbench(folder, SITE, scenario -> scenario);
        right = bench.inspect(SITE);
    }

    @Test
    void theRightFileHasNoFault() {
        assertThat(right.findings()).isEmpty();
        assertThat(SiteLines.of(right)).isEmpty();
        assertThat(right.after().packets()).isGreaterThan(18);
        assertThat(right.bursts()).hasSizeGreaterThan(14).allMatch(right.after()::decoded);
        assertThat(new InspectionReport(right).text()).contains("No fault found", "100 bits of 48.00 us");
    }

    @Test
    void swappedBandsAreSwappedBack() throws IOException {
        assertThat(mends(SWAPPED, Cause.CHANNELS).before().packets()).isZero();
    }

    @Test
    void mixedUpChannelsAreSorted() throws IOException {
        mends(edit(SITE, "[0, 1, 2, 3]", "[0, 2, 4, 6]", "[4, 5, 6, 7]", "[1, 3, 5, 7]"), Cause.CHANNELS);
    }

    @Test
    void anyArrayAndItsHeightsOutliveACorrection() throws IOException {
        String right = edit(
                SITE,
                "elements: 4, spacing_m: 0.159",
                "offsets_m: " + Y_OFFSETS,
                "6.5]}",
                "6.5], tag_height_m: 1, heights_m: [0.2, 1.8]}",
                "[0, 0], off",
                "[0, 0, 2], off",
                "6], off",
                "6, 2], off",
                "[-9, 3]",
                "[-9, 3, 2]");
        assertThat(bench.inspect(right).findings()).isEmpty();

        String mixed = edit(right, "[0, 1, 2, 3]", "[0, 2, 4, 6]", "[4, 5, 6, 7]", "[1, 3, 5, 7]");
        assertThat(bench.pasted(mixed, bench.inspect(mixed))).isEqualTo(bench.read(right));

        String five = edit(
                right,
                "-0.31, 0]]",
                "-0.31, 0], [1, 1, 0]]",
                "[0, 1, 2, 3]",
                "[0, 2, 4, 6, 8]",
                "[4, 5, 6, 7]",
                "[1, 3, 5, 7, 9]");
        Inspection inspection = bench.inspect(five);
        assertThat(new InspectionReport(inspection).text()).contains("offsets_m: [[-0.045, -0.0275, -0.05], ");
        assertThat(bench.pasted(five, inspection)).isEqualTo(bench.read(right));
    }

    @Test
    void aCombOnAFreePlaceIsMovedBack() throws IOException {
        mends(edit(SITE, "-240000", "240000"), Cause.COMB_OFFSET);
    }

    @Test
    void exchangedCombsAreExchangedBack() throws IOException {
        mends(
                edit(SITE, "-480000", "first", "-240000", "-480000", "first", "-240000"),
                Cause.COMB_OFFSET,
                Cause.COMB_OFFSET);
    }

    @Test
    void aCombThatIsAWholeSpacingOffIsFoundThoughItLocks() throws IOException {
        assertThat(mends(edit(SITE, "-480000", "480000"), Cause.COMB_OFFSET)
                        .before()
                        .locked())
                .contains("tx1");
    }

    @Test
    void aWrongRootIsReplaced() throws IOException {
        mends(edit(SITE, "pilot_root: 3", "pilot_root: 7"), Cause.PILOTS);
    }

    @Test
    void aWrongBitLengthIsMeasured() throws IOException {
        mends(edit(SITE, "bit_us: 48", "bit_us: 49.5"), Cause.BIT_LENGTH);
        mends(edit(SITE, "bit_us: 48", "bit_us: 96"), Cause.BIT_LENGTH);
    }

    @Test
    void oneWrongBitOfThePreambleIsPointedOut() throws IOException {
        Inspection inspection = mends(edit(SITE, PREAMBLE, "1101101000000100010001111000"), Cause.PREAMBLE);
        assertThat(inspection.findings().get(0).text()).contains("bit 10 of 28");
    }

    @Test
    void aWhollyWrongPreambleIsReadFromThePacketsThatFailed() throws IOException {
        Inspection inspection = mends(edit(SITE, PREAMBLE, "101011110011000010100110"), Cause.PREAMBLE);
        assertThat(new InspectionReport(inspection).text()).contains("shared  " + PREAMBLE);
    }

    @Test
    void aWrongCrcIsNamed() throws IOException {
        Inspection inspection =
                mends(edit(SITE, "  id_bits", "  crc: {width: 16, polynomial: 0x8005}\n  id_bits"), Cause.CRC);
        assertThat(inspection.findings().get(0).text()).contains("CRC-16/IBM-3740");
    }

    @Test
    void aTransmitterThatIsNotOnTheAirIsTakenOut() throws IOException {
        mends(
                edit(
                        SITE,
                        "receivers:",
                        "  - {id: tx4, position: [-18, 0], offset_hz: 240000, pilot_root: 4}\nreceivers:"),
                Cause.SILENT_TRANSMITTER);
    }

    @Test
    void aTransmitterThatIsNotInTheFileIsAdded() throws IOException {
        String site = SITE.replaceFirst(".*tx3.*\n", "");
        Inspection inspection = bench.inspect(site);

        assertThat(causes(inspection)).containsExactly(Cause.UNLISTED_TRANSMITTER);
        hasTheRightCombs(bench.pasted(site, inspection));
    }

    @Test
    void aDelayFarBeyondTheAreaIsTakenOut() throws IOException {
        String site = edit(SITE, "  id_bits", "  delay_ns: 250\n  id_bits");
        Inspection inspection = bench.inspect(site);

        assertThat(causes(inspection)).containsExactly(Cause.DELAY);
        assertThat(bench.pasted(site, inspection).tag().delays().usualNanos()).isBetween(-40.0, 40.0);
    }

    @Test
    void aWrongRateAndWaveformAreMeasured() throws IOException {
        mends(
                edit(SITE, "15360000", "30720000", "subcarriers: 13", "subcarriers: 16"),
                Cause.SAMPLE_RATE,
                Cause.WAVEFORM);
    }

    @Test
    void severalFaultsComeOffInTurn() throws IOException {
        mends(
                edit(
                        SWAPPED,
                        "root: 2",
                        "root: 5",
                        "bit_us: 48",
                        "bit_us: 60\n  line_code: fm0",
                        "payload_bits: 24",
                        "payload_bits: 16",
                        "    array",
                        "    carrier_spectrum: swapped\n    backscatter_spectrum: inverted\n    array"),
                Cause.CHANNELS,
                Cause.MIRRORED_SPECTRUM,
                Cause.PILOTS,
                Cause.MIRRORED_SPECTRUM,
                Cause.BIT_LENGTH,
                Cause.LINE_CODE,
                Cause.PACKET_LAYOUT);
    }

    @Test
    void anInvalidFileIsReplacedByAWholeOneAndCannotBecomeMarkup() throws IOException {
        Inspection inspection = bench.inspect(edit(SITE, "bit_us: 48", "bit_us: <script>"));
        Site written = bench.read(SiteLines.of(inspection));

        assertThat(causes(inspection)).containsExactly(Cause.SITE_FILE);
        assertThat(written.tag()).isEqualTo(right.fixed().tag());
        assertThat(written.waveform()).isEqualTo(right.fixed().waveform());
        assertThat(written.receivers()).isEqualTo(right.fixed().receivers());
        hasTheRightCombs(written);
        assertThat(new InspectionReport(inspection).html())
                .contains("&lt;script&gt;")
                .doesNotContain("<script>", "NaN");
    }

    private static void hasTheRightCombs(Site site) {
        assertThat(site.transmitters())
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("position")
                .isEqualTo(right.fixed().transmitters());
    }

    private static Inspection mends(String site, Cause... expected) throws IOException {
        Inspection inspection = bench.inspect(site);
        assertThat(causes(inspection)).containsExactly(expected);
        assertThat(bench.pasted(site, inspection)).isEqualTo(bench.read(SITE));
        assertThat(inspection.after().packets()).isEqualTo(right.after().packets());
        return inspection;
    }
}
