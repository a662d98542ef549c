package io.scatterloc.benchmarks;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Processing;
import java.io.IOException;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One link's range and angle from both bands, with 98 snapshots and the paper's grids, over the hall's packets in turn. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class EstimatorBenchmark extends MeanTime {
    private static final int LINKS = 4;

    @Param
    public EstimatorSettings.Method method;

    private LinkEstimator estimator;
    private List<PacketCfr> packets;
    private int index;

    @Setup
    public void setUp() throws IOException {
        FramePlan plan = Chain.testbed();
        if (plan.transmitters() != LINKS) {
            throw new IllegalStateException("the score assumes " + LINKS + " links a packet");
        }
        packets = Chain.packets(plan, Chain.hall(plan), Integer.MAX_VALUE);
        estimator = new LinkEstimator(plan.site().withProcessing(Processing.DEFAULT.with(method)), plan.receiver());
    }

    @Benchmark
    @OperationsPerInvocation(LINKS)
    public List<Link> link() {
        index = (index + 1) % packets.size();
        return estimator.estimate(packets.get(index));
    }
}
