package io.scatterloc.tools.inspection;

import static io.scatterloc.tools.inspection.Testbench.SITE;
import static io.scatterloc.tools.inspection.Testbench.causes;
import static io.scatterloc.tools.inspection.Testbench.edit;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.Outage;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.report.InspectionReport;
import io.scatterloc.tools.inspection.report.SiteLines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Captures with little in them, and with other formats. */
class OtherSignalsTest {
    @TempDir
    Path folder;

    @Test
    void oneTagIsEnoughForTheBitLength() throws IOException {
        Testbench bench = new Testbench(
                folder, SITE, scenario -> scenario.tags(1).windowSeconds(0.02).seconds(0.04));

        assertThat(bench.inspect(SITE).findings()).isEmpty();
        assertThat(causes(bench.inspect(edit(SITE, "bit_us: 48", "bit_us: 40"))))
                .containsExactly(Cause.BIT_LENGTH);
    }

    @Test
    void aCarrierWithoutTagsBlamesNoSetting() throws IOException {
        Inspection inspection =
                new Testbench(folder, SITE, scenario -> scenario.tags(0).seconds(0.02)).inspect(SITE);

        assertThat(causes(inspection)).containsExactly(Cause.NO_TAGS);
        assertThat(SiteLines.of(inspection)).isEmpty();
    }

    @Test
    void noiseAloneHasNoCarrier() throws IOException {
        Testbench bench = new Testbench(folder, SITE, scenario -> {
            Stream.of("tx1", "tx2", "tx3").forEach(id -> scenario.outage(new Outage(id, 0, 1)));
            return scenario.seconds(0.02);
        });

        assertThat(causes(bench.inspect(SITE))).containsExactly(Cause.NO_CARRIER);
        assertThat(new InspectionReport(bench.inspect(null)).text())
                .contains("No channel carries")
                .doesNotContain("version: 1");
    }

    @Test
    void deadChannelsAreNamedAndTheRestStillRead() throws IOException {
        Inspection inspection = new Testbench(
                        folder,
                        SITE,
                        scenario -> scenario.deadChannel(1).deadChannel(6).seconds(0.04))
                .inspect(edit(SITE, "root: 3", "root: 8"));

        assertThat(causes(inspection)).containsExactly(Cause.DEAD_CHANNEL, Cause.DEAD_CHANNEL, Cause.PILOTS);
        assertThat(inspection.after().packets()).isPositive();
    }

    @Test
    void tagsAreNotTakenForTheCarrierWhenItsChannelsAreDead() throws IOException {
        Inspection inspection = new Testbench(folder, SITE, scenario -> {
                    IntStream.range(0, 4).forEach(scenario::deadChannel);
                    return scenario.snrDb(20).seconds(0.04);
                })
                .inspect(SITE);

        assertThat(causes(inspection)).containsOnly(Cause.DEAD_CHANNEL, Cause.NO_CARRIER);
    }

    @Test
    void anUnknownFormatIsFoundWithoutASiteFile() throws IOException {
        String site = edit(
                SITE,
                "bit_us: 48",
                "bit_us: 50\n  line_code: manchester\n  crc: {width: 12, polynomial: 0x80f, start: 0xfff}",
                "pilot_root: 2",
                "pilots: [1, 1, 1, -1, 1, -1, 0, 1, -1, -1, 1, 1, -1]",
                "    array",
                "    carrier_spectrum: inverted\n    backscatter_spectrum: inverted\n    array");
        Testbench bench = new Testbench(folder, site, scenario -> scenario);
        Inspection right = bench.inspect(site);
        Inspection blind = bench.inspect(null);
        Site written = bench.read(SiteLines.of(blind));

        assertThat(right.findings()).isEmpty();
        assertThat(written.tag()).isEqualTo(right.fixed().tag());
        assertThat(written.receivers()).isEqualTo(right.fixed().receivers());
        Pilots sent =
                new Pilots(written.waveform(), right.fixed().transmitters().get(1));
        assertThat(sent.likeness(
                        new Pilots(written.waveform(), written.transmitters().get(1))))
                .isGreaterThan(0.99);
        assertThat(blind.after().packets()).isGreaterThan(18);
    }

    @Test
    void transmittersThatTakeTurnsAreToldApart() throws IOException {
        String site = edit(
                SITE,
                "-480000",
                "0, turn_s: 0.02",
                "offset_hz: 0, pilot_root: 3",
                "offset_hz: 0, turn_s: 0.02, pilot_root: 7");
        Testbench bench = new Testbench(folder, site, scenario -> scenario);

        assertThat(bench.inspect(site).findings()).isEmpty();
        assertThat(bench.inspect(null).fixed().transmitters())
                .filteredOn(each -> each.turnSeconds() > 0.015 && each.turnSeconds() < 0.025)
                .extracting(Transmitter::pilotRoot)
                .containsExactlyInAnyOrder(1, 7);
    }
}
