package io.scatterloc.benchmarks;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.decode.PacketDecoder;
import io.scatterloc.dsp.decode.PacketSink;
import io.scatterloc.dsp.frontend.CarrierStage;
import io.scatterloc.dsp.frontend.Channeliser;
import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The front end and the decoder on one thread, and the signal that the benchmarks share. */
final class Chain {
    /** As in the paper's measurement of one link. */
    static final int SNAPSHOTS = 98;

    final FrameBlock frames;
    final CarrierStage carrier;
    final Channeliser channeliser;
    final PacketDecoder decoder;

    Chain(FramePlan plan, PacketSink sink) {
        frames = new FrameBlock(plan);
        carrier = new CarrierStage(plan);
        channeliser = new Channeliser(plan);
        decoder = new PacketDecoder(plan, sink);
    }

    static FramePlan testbed() {
        Site site = Testbed.site();
        return new FramePlan(site, site.receivers().get(0));
    }

    /** A tenth of a second of 100 tags in the hall. */
    static SampleSource hall(FramePlan plan) {
        Scenario scenario = Scenario.builder(plan.site())
                .room(Room.HALL)
                .tags(100)
                .snrDb(5)
                .seconds(0.1)
                .seed(1)
                .build();
        return new Simulation(scenario).source(plan.receiver());
    }

    static SampleBlock newBlock(FramePlan plan, SampleSource source) {
        return new SampleBlock(
                new SampleBuffer(source.channels(), plan.sampling().blockSamples(), source.layout()));
    }

    /** The first packets that have every transmitter, cut to {@link #SNAPSHOTS}. Closes the source. */
    static List<PacketCfr> packets(FramePlan plan, SampleSource source, int most) throws IOException {
        List<PacketCfr> packets = new ArrayList<>();
        Chain chain = new Chain(plan, new PacketSink() {
            private PacketCfr next = new PacketCfr(plan.site(), plan.receiver(), PacketCfr.Detail.EACH_BIT);

            @Override
            public PacketCfr claim() {
                return next;
            }

            @Override
            public void publish() {
                if (packets.size() < most && cut(next, plan.transmitters())) {
                    packets.add(next);
                    next = new PacketCfr(plan.site(), plan.receiver(), PacketCfr.Detail.EACH_BIT);
                }
            }
        });
        try (source) {
            SampleBlock block = newBlock(plan, source);
            while (packets.size() < most && source.read(block)) {
                chain.carrier.process(block, chain.frames);
                chain.channeliser.process(block, chain.frames);
                chain.decoder.accept(chain.frames);
            }
        }
        chain.decoder.flush();
        if (packets.isEmpty()) {
            throw new IOException("the signal has no packet with " + SNAPSHOTS + " snapshots from every transmitter");
        }
        return packets;
    }

    private static boolean cut(PacketCfr packet, int transmitters) {
        for (int tx = 0; tx < transmitters; tx++) {
            if (packet.backscatter(tx).count() < SNAPSHOTS) {
                return false;
            }
            packet.backscatter(tx).setCount(SNAPSHOTS);
        }
        return true;
    }
}
