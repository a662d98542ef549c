package io.scatterloc.model.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplingPlanTest {
    private static final Site TESTBED = Testbed.site();

    @Test
    void theTestbedRepeatsEvery256Samples() {
        SamplingPlan plan = SamplingPlan.of(TESTBED, TESTBED.receivers().get(0));
        assertThat(plan.periodSamples()).isEqualTo(256);
        assertThat(plan.frameSamples()).isEqualTo(5 * 256);
        assertThat(plan.blockSamples() % plan.frameSamples()).isZero();
        assertThat(plan.bin(240e3)).isEqualTo(1);
        assertThat(plan.bin(-480e3)).isEqualTo(254);
    }

    @ParameterizedTest
    @CsvSource({"61.44e6, 480e3, 128", "48e6, 240e3, 200", "122.88e6, 120e3, 1024"})
    void thePeriodFollowsTheRateAndTheOffsets(double rateHz, double offsetHz, int period) {
        SamplingPlan plan = plan(rateHz, offsetHz, 48, 10);
        assertThat(plan.periodSamples()).isEqualTo(period);
        assertThat(plan.frameSeconds()).isLessThanOrEqualTo(24e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "61.44e6, 241e3, 48, 10, coarser grid",
        "61.44e6, 240e3, 5, 10, twice in a bit",
        "61.44e6, 240e3, 48, 100, transmitter_ppm",
        "30.72e6, 240e3, 48, 10, outside the 30.720 MHz",
        "61.44e6, 960e3, 48, 10, a and b share a tone",
        "61.44e6, 240000.5, 48, 10, whole number of hertz",
        "61.44e6, 240e3, 10000, 10, shorten the packet"
    })
    void refusesWithTheReason(double rateHz, double offsetHz, double bitUs, double ppm, String reason) {
        assertThatThrownBy(() -> plan(rateHz, offsetHz, bitUs, ppm))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({"38.64e6", "-38.64e6", "20e6"})
    void refusesACarrierCombThatReachesTheBackscatterComb(double shiftHz) {
        assertThatThrownBy(() -> plan(61.44e6, 240e3, 48, 10, shiftHz))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("span 38.640 MHz", "raise shift_hz");
    }

    @Test
    void acceptsAShiftJustWiderThanTheComb() {
        assertThat(plan(61.44e6, 240e3, 48, 10, 38.88e6).periodSamples()).isEqualTo(256);
    }

    private static SamplingPlan plan(double rateHz, double offsetHz, double bitUs, double ppm) {
        return plan(rateHz, offsetHz, bitUs, ppm, 45e6);
    }

    private static SamplingPlan plan(double rateHz, double offsetHz, double bitUs, double ppm, double shiftHz) {
        Point origin = new Point(0, 0);
        Receiver receiver = new Receiver(
                "rx", origin, rateHz, new AntennaArray(1, 0.1, 0, AntennaArray.Facing.BOTH), List.of(0), List.of(1));
        Site site = new Site(
                TESTBED.area(),
                TESTBED.waveform(),
                new TagFormat(shiftHz, bitUs / 1e6, TESTBED.tag().preamble(), 32, 24),
                new ClockTolerance(ppm, 20, 0),
                List.of(new Transmitter("a", origin, 0, 1), new Transmitter("b", origin, offsetHz, 2)),
                List.of(receiver),
                Processing.DEFAULT);
        return SamplingPlan.of(site, receiver);
    }
}
