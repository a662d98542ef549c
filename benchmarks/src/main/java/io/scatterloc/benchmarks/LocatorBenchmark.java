package io.scatterloc.benchmarks;

import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One fix from the default estimator's links, over the hall's packets in turn. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class LocatorBenchmark {
    @Param
    public LocatorSettings.Method method;

    private Locator locator;
    private List<List<Observation>> views;
    private int index;

    @Setup
    public void setUp() throws IOException {
        FramePlan plan = Chain.testbed();
        Site site = Settings.with(plan.site(), method);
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
