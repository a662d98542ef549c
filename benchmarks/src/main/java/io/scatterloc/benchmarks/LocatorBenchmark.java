package io.scatterloc.benchmarks;

import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One fix from the default estimator's links, over the hall's packets in turn. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class LocatorBenchmark extends MeanTime {
    @Param
    public LocatorSettings.Method method;

    private Locator locator;
    private List<List<Observation>> views;
    private int index;

    @Setup
    public void setUp() throws IOException {
        FramePlan plan = Chain.testbed();
        Site site = plan.site().withProcessing(Processing.DEFAULT.with(method));
        LinkEstimator estimator = new LinkEstimator(site, plan.receiver());
        views = Chain.packets(plan, Chain.hall(plan), Integer.MAX_VALUE).stream()
                .map(packet -> List.of(new Observation(
                        plan.receiver().id(), 0, Instant.EPOCH, "0", "0", packet.snrDb(), estimator.estimate(packet))))
                .toList();
        locator = Locator.of(site);
    }

    @Benchmark
    public Optional<Fix> fix() {
        index = (index + 1) % views.size();
        return locator.locate(views.get(index));
    }
}
