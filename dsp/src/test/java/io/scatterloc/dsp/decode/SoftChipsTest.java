package io.scatterloc.dsp.decode;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SoftChipsTest {
    private final Site site = Testbed.site();
    private final FramePlan plan = new FramePlan(site, site.receivers().get(0));
    private final Timing timing = Timing.of(plan);
    private final Window window = new Window(timing.window());
    private final byte[] chips = new byte[timing.layout().chips()];

    /** A rate may settle outside its span, and the last chip then ends after the replica does. */
    @Test
    void theChipsOfTheSlowestReadingDoNotDependOnTheReadingBefore() {
        Arrays.fill(window.gains, 1);
        Replica used = new Replica(plan.kernels(), timing);
        used.reset(timing.hop(), 0);
        used.shape(window, chips);
        assertThat(slowestChips(used)).containsExactly(slowestChips(new Replica(plan.kernels(), timing)));
    }

    private double[] slowestChips(Replica replica) {
        replica.reset(timing.margin() + 0.9, 0);
        replica.rateError = -1.25e-6 * ClockTolerance.MOST_BIT_PPM;
        replica.shape(window, chips);
        SoftChips soft = new SoftChips(timing);
        soft.integrate(new float[2 * window.length], window, replica, 1, chips);
        return IntStream.range(0, chips.length).mapToDouble(soft::re).toArray();
    }
}
