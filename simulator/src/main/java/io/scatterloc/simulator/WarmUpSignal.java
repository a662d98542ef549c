package io.scatterloc.simulator;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;

/** A short signal with a site's carriers and a few tags in it, on which a receiver can warm up. */
public final class WarmUpSignal {
    private static final int PACKET_LENGTHS = 6;
    /** Enough for several packets to collide at once, as they do in a busy hall. */
    private static final int TAG_BITS = 5;

    private static final double SNR_DB = 15;

    private WarmUpSignal() {}

    public static SampleSource of(Site site, Receiver receiver) {
        double packetSeconds = new PacketLayout(site.tag()).bits() * site.tag().bitSeconds();
        double seconds = PACKET_LENGTHS * packetSeconds
                + 2 * SamplingPlan.of(site, receiver).blockSamples() / receiver.sampleRateHz();
        Scenario scenario = Scenario.builder(site)
                .room(Room.FREE)
                .tags(1 << Math.min(TAG_BITS, site.tag().idBits()))
                .snrDb(SNR_DB)
                .windowSeconds(seconds)
                .seconds(seconds)
                .build();
        return new Simulation(scenario).source(receiver);
    }
}
