package io.scatterloc.tools.inspection;

import static io.scatterloc.tools.inspection.Testbench.SITE;
import static io.scatterloc.tools.inspection.Testbench.causes;
import static io.scatterloc.tools.inspection.Testbench.edit;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.report.InspectionReport;
import io.scatterloc.tools.inspection.report.SiteLines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flaws of real tags and transmitters, inspected with a site file that does not know of them. */
class RealHardwareTest {
    private static final String OOK = edit(SITE, "  bit_us", "  keying: ook\n  bit_us");

    /** The combs of tx2 and tx4 mirror each other. */
    private static final String MIRRORED =
            edit(SITE, "receivers:", "  - {id: tx4, position: [-18, 0], offset_hz: 240000, pilot_root: 4}\nreceivers:");

    @TempDir
    Path folder;

    @Test
    void onOffKeyingIsFoundAndSurvivesAnotherCorrection() throws IOException {
        Testbench bench = bench(OOK, scenario -> scenario);
        Inspection inspection = bench.inspect(SITE);
        String slow = edit(OOK, "bit_us: 48", "bit_us: 60");

        assertThat(bench.inspect(OOK).findings()).isEmpty();
        assertThat(causes(inspection)).containsExactly(Cause.KEYING);
        assertThat(bench.pasted(SITE, inspection)).isEqualTo(bench.read(OOK));
        assertThat(bench.pasted(slow, bench.inspect(slow))).isEqualTo(bench.read(OOK));
        decodesWhatWasRead(inspection);
    }

    @Test
    void phaseKeyingIsFoundWhereTheFileSaysOnOff() throws IOException {
        Testbench bench = bench(SITE, scenario -> scenario);
        Inspection inspection = bench.inspect(OOK);

        assertThat(causes(inspection)).containsExactly(Cause.KEYING);
        assertThat(bench.pasted(OOK, inspection)).isEqualTo(bench.read(SITE));
    }

    @Test
    void theSilentChipsAtAPacketsEndsAreNoFault() throws IOException {
        String site = edit(OOK, "\"1101", "\"0001");
        Testbench bench = bench(site, scenario -> scenario.tags(1).windowSeconds(0.02));
        Inspection inspection = bench.inspect(site);

        assertThat(inspection.findings()).isEmpty();
        assertThat(inspection.bursts()).isNotEmpty().allMatch(inspection.after()::decoded);
    }

    @Test
    void idsOfNearlyAllZerosDoNotSplitABurst() throws IOException {
        List<ScriptedPacket> packets = IntStream.rangeClosed(1, 6)
                .mapToObj(id -> new ScriptedPacket(new Point(-2.5 * id, 2), 0.007 * id - 0.005, id, 0, 0, 3.0 * id))
                .toList();
        Inspection inspection =
                bench(OOK, scenario -> scenario.tags(0).script(packets)).inspect(SITE);

        assertThat(inspection.bursts())
                .hasSizeGreaterThan(3)
                .allMatch(burst -> burst.chips().length() == 100);
        assertThat(causes(inspection)).containsExactly(Cause.KEYING);
    }

    @Test
    void aPayloadThatIsTooLongIsNotExcusedAsSilence() throws IOException {
        Testbench bench = bench(OOK, scenario -> scenario);
        String site = edit(OOK, "payload_bits: 24", "payload_bits: 26");

        assertThat(bench.pasted(site, bench.inspect(site))).isEqualTo(bench.read(OOK));
    }

    @Test
    void onOffManchesterIsFoundWithoutASiteFile() throws IOException {
        String site = edit(OOK, "\"1101", "\"0101", "bit_us: 48", "bit_us: 50\n  line_code: manchester");
        Testbench bench = bench(site, scenario -> scenario);

        assertThat(bench.read(SiteLines.of(bench.inspect(null))).tag())
                .isEqualTo(bench.read(site).tag());
    }

    @Test
    void bitClocksOfTheirOwnAreNoWrongBitLength() throws IOException {
        Testbench bench = bench(SITE, scenario -> scenario.bitPpm(20_000));
        Inspection inspection = bench.inspect(SITE);
        Site fixed = bench.pasted(SITE, inspection);

        assertThat(causes(inspection)).containsExactly(Cause.BIT_CLOCK);
        assertThat(fixed.tag()).isEqualTo(bench.read(SITE).tag());
        assertThat(fixed.clocks().bitPpm()).isBetween(18_000.0, 25_000.0);
        assertThat(bench.inspect(SITE + SiteLines.of(inspection)).findings()).isEmpty();
        decodesWhatWasRead(inspection);

        Inspection both = bench.inspect(edit(SITE, "bit_us: 48", "bit_us: 52"));
        assertThat(causes(both)).containsExactly(Cause.BIT_LENGTH, Cause.BIT_CLOCK);
        assertThat(both.fixed().tag().bitSeconds()).isBetween(47.5e-6, 48.5e-6);
    }

    @Test
    void aSmallErrorOfTheBitLengthIsTheFilesIfManyTagsShareIt() throws IOException {
        String site = edit(SITE, "bit_us: 48", "bit_us: 48.5");
        Inspection one =
                bench(SITE, scenario -> scenario.tags(1).windowSeconds(0.02)).inspect(site);

        assertThat(causes(bench(SITE, scenario -> scenario).inspect(site))).containsExactly(Cause.BIT_LENGTH);
        assertThat(causes(one)).containsExactly(Cause.BIT_CLOCK);
        assertThat(one.findings().get(0).text()).contains("bit_us may be wrong instead");
    }

    @Test
    void aSettlingShiftIsMeasuredAndNeedsNoSetting() throws IOException {
        Inspection inspection =
                bench(SITE, scenario -> scenario.tagChirpPpm(20)).inspect(SITE);

        assertThat(causes(inspection)).containsExactly(Cause.DRIFT);
        // Of a step that decays in 1 ms, three quarters lie between a packet's first tenth and its second half.
        assertThat(numbers(inspection, "(\\d+) ppm").get(0)).isBetween(10.0, 16.0);
        assertThat(new InspectionReport(inspection).text()).contains("Also seen", "needs no change");
    }

    @Test
    void aWanderingShiftHasItsLinewidthMeasured() throws IOException {
        Inspection inspection =
                bench(SITE, scenario -> scenario.tagLinewidthHz(30)).inspect(SITE);

        assertThat(causes(inspection)).containsExactly(Cause.DRIFT);
        assertThat(numbers(inspection, "(\\d+) Hz wide").get(0)).isBetween(15.0, 50.0);
    }

    @Test
    void transmittersFarOutsideTheirClocksKeepTheirOffsets() throws IOException {
        Testbench bench = bench(SITE, scenario -> scenario.transmitterPpm(70));
        Inspection inspection = bench.inspect(SITE);

        assertThat(causes(inspection)).containsExactly(Cause.CLOCKS);
        assertThat(bench.pasted(SITE, inspection).clocks().transmitterPpm()).isBetween(45.0, 77.0);
        assertThat(inspection.after().locked()).hasSize(3);
    }

    @Test
    void anImageIsMeasuredOnTheCombThatItFallsOn() throws IOException {
        Inspection inspection =
                bench(MIRRORED, scenario -> scenario.transmitterImageDb(-35)).inspect(MIRRORED);

        assertThat(causes(inspection)).containsExactly(Cause.IMAGE);
        assertThat(inspection.findings().get(0).text())
                .contains("the comb of tx4", "the comb of tx2", "a tone of tx3", "center_hz + offset_hz");
        assertThat(numbers(inspection, "(-\\d+) dBc(?!, together)"))
                .hasSizeGreaterThan(3)
                .allMatch(dbc -> Math.abs(dbc + 35) <= 2);
    }

    @Test
    void transmittersTunedToTheirCombsKeepTheirImagesToThemselves() throws IOException {
        Testbench bench =
                bench(MIRRORED, scenario -> scenario.transmitterImageDb(-25).tunedToComb(true));

        assertThat(bench.inspect(MIRRORED).findings()).isEmpty();
    }

    @Test
    void aStrongImageIsNeitherATransmitterNorATone() throws IOException {
        Testbench bench = bench(SITE, scenario -> scenario.transmitterImageDb(-22));
        Site blind = bench.inspect(null).fixed();

        assertThat(causes(bench.inspect(SITE))).containsExactly(Cause.IMAGE);
        assertThat(blind.waveform().subcarriers()).isEqualTo(13);
        assertThat(blind.transmitters()).extracting(Transmitter::offsetHz).containsExactly(-480_000.0, -240_000.0, 0.0);
    }

    @Test
    void allFlawsTogetherComeOffInOneInspection() throws IOException {
        String site = edit(MIRRORED, "  bit_us", "  keying: ook\n  bit_us");
        Testbench bench = bench(
                site,
                scenario -> scenario.tagPpm(100)
                        .bitPpm(10_000)
                        .tagChirpPpm(20)
                        .tagLinewidthHz(30)
                        .transmitterPpm(25)
                        .transmitterImageDb(-35));
        Inspection inspection = bench.inspect(MIRRORED);
        Site fixed = bench.pasted(MIRRORED, inspection);

        assertThat(causes(inspection))
                .containsExactly(Cause.CLOCKS, Cause.IMAGE, Cause.KEYING, Cause.BIT_CLOCK, Cause.CLOCKS, Cause.DRIFT);
        assertThat(fixed.tag()).isEqualTo(bench.read(site).tag());
        assertThat(fixed.transmitters()).isEqualTo(bench.read(site).transmitters());
        assertThat(fixed.clocks().tagPpm()).isBetween(90.0, 135.0);
        decodesWhatWasRead(inspection);
    }

    private Testbench bench(String site, UnaryOperator<Scenario.Builder> flaws) throws IOException {
        return new Testbench(
                folder,
                site,
                scenario -> flaws.apply(scenario.tags(14).windowSeconds(0.05).seconds(0.05)));
    }

    private static void decodesWhatWasRead(Inspection inspection) {
        assertThat(inspection.bursts()).hasSizeGreaterThan(7);
        assertThat(inspection.after().packets())
                .isGreaterThanOrEqualTo(inspection.bursts().size() - 1);
    }

    /** What the pattern's group matches in the first finding. */
    private static List<Double> numbers(Inspection inspection, String pattern) {
        return Pattern.compile(pattern)
                .matcher(inspection.findings().get(0).text())
                .results()
                .map(each -> Double.parseDouble(each.group(1)))
                .toList();
    }
}
