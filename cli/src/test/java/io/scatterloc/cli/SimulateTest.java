package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateTest {
    @TempDir
    private Path folder;

    private Site simulate(String flags) {
        Stream<Object> common = Stream.of("simulate", "--out", folder, "--seconds", 0.001, "--tags", 2);
        Invocation run =
                Invocation.of(Stream.concat(common, Stream.of(flags.split(" "))).toArray());
        assertThat(run.status()).isZero();
        return SiteFile.read(folder.resolve("site.yaml"));
    }

    @Test
    void theSiteFileTakesTheKeyingAndToleratesTheSimulatedClocks() {
        Site site = simulate("--keying ook --tag-ppm 100 --tag-chirp-ppm 20 --bit-ppm 10000 --tx-ppm 2");
        assertThat(site.tag().framing().keying()).isEqualTo(Keying.OOK);
        assertThat(site.clocks()).isEqualTo(new ClockTolerance(10, 120, 10_000));
        assertThat(folder.resolve("as-built.yaml")).doesNotExist();
    }

    @Test
    void clocksThatNoReceiverCouldTolerateStillLeaveASiteFileThatOpens() {
        assertThat(simulate("--tx-ppm 150 --tag-ppm 300").clocks()).isEqualTo(ClockTolerance.DEFAULT);
    }

    @Test
    void aBuildingHasHeightsAndItsSiteFileDoesNotKnowTheSurveysErrors() {
        Site site = simulate("--room plant --people 2 --survey-error 0.1");
        assertThat(site.transmitters()).isEqualTo(Testbed.withHeights().transmitters());
        assertThat(SiteFile.read(folder.resolve("as-built.yaml")).transmitters())
                .hasSize(4)
                .doesNotContainAnyElementsOf(site.transmitters());
    }
}
