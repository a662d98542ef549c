package io.scatterloc.cli;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.service.WarmUp;
import io.scatterloc.receiver.source.Deadline;
import io.scatterloc.receiver.source.Rehearsal;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.time.Duration;

/** Warms up on a simulation of the site, since a radio cannot be read ahead of time. None of it reaches an output. */
final class RadioWarmUp {
    private static final int PACKET_LENGTHS = 6;
    /** Enough for some packets to collide. */
    private static final int TAGS = 8;

    private static final double SNR_DB = 15;

    private RadioWarmUp() {}

    static void run(PipelinePlan plan, Duration limit, StopSignal stop) throws IOException, InterruptedException {
        if (limit.isZero() || stop.raised()) {
            return;
        }
        Site site = plan.site();
        int blockSamples = SamplingPlan.of(site, plan.receiver()).blockSamples();
        double packetSeconds = new PacketLayout(site.tag()).bits() * site.tag().bitSeconds();
        double seconds = PACKET_LENGTHS * packetSeconds
                + 2 * blockSamples / plan.receiver().sampleRateHz();
        Scenario scenario = Scenario.builder(site)
                .room(Room.FREE)
                .tags(TAGS)
                .snrDb(SNR_DB)
                .windowSeconds(seconds)
                .seconds(seconds)
                .build();
        try (SampleSource simulated = new Simulation(scenario).source(plan.receiver());
                Rehearsal rehearsal = new Rehearsal(simulated, blockSamples, new Deadline(limit, stop))) {
            WarmUp.run(plan, rehearsal, limit, stop);
        }
    }
}
