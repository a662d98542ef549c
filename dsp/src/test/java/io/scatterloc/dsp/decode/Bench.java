package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.frontend.CarrierStage;
import io.scatterloc.dsp.frontend.Channeliser;
import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.SentPacket;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** The front end and the decoder on one thread, fed by the simulator. */
final class Bench implements PacketSink {
    final List<PacketCfr> packets = new ArrayList<>();
    final Simulation simulation;
    final FramePlan plan;
    final FrameBlock frames;
    final PacketDecoder decoder;
    final SampleBlock block;
    PacketCfr.Detail detail = PacketCfr.Detail.EACH_BIT;
    private final SampleSource source;
    private final CarrierStage carrier;
    private final Channeliser channeliser;

    Bench(Scenario.Builder scenario) {
        this(scenario, Kernels.best());
    }

    Bench(Scenario.Builder scenario, Kernels kernels) {
        this(scenario, kernels, Crew.ALONE);
    }

    Bench(Scenario.Builder scenario, Kernels kernels, Crew crew) {
        simulation = new Simulation(scenario.build());
        Site site = simulation.scenario().site();
        plan = new FramePlan(site, site.receivers().get(0), kernels);
        source = simulation.source(plan.receiver());
        block = new SampleBlock(
                new SampleBuffer(source.channels(), plan.sampling().blockSamples(), source.layout()));
        frames = new FrameBlock(plan);
        carrier = new CarrierStage(plan);
        channeliser = new Channeliser(plan);
        decoder = new PacketDecoder(plan, this, crew);
    }

    static Scenario.Builder testbed(double seconds) {
        return Scenario.builder(Testbed.site()).seconds(seconds);
    }

    boolean read() {
        try {
            return source.read(block);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void process(SampleBlock samples) {
        carrier.process(samples, frames);
        channeliser.process(samples, frames);
        decoder.accept(frames);
    }

    Bench run() {
        while (read()) {
            process(block);
        }
        decoder.flush();
        return this;
    }

    @Override
    public PacketCfr claim() {
        packets.add(new PacketCfr(plan.site(), plan.receiver(), detail));
        return packets.get(packets.size() - 1);
    }

    @Override
    public void publish() {}

    double startSeconds(PacketCfr packet) {
        return packet.startSample() / plan.sampling().sampleRateHz();
    }

    /** Tag and payload of each packet, in the order reported. */
    List<String> decoded() {
        PacketLayout layout = new PacketLayout(plan.site().tag());
        return packets.stream()
                .map(p -> layout.tagHex(p.bits()) + "/" + layout.payloadHex(p.bits()))
                .toList();
    }

    /** The same for the packets that were sent whole, in order of start. */
    List<String> sent() {
        return simulation.packets(0, simulation.scenario().seconds()).stream()
                .filter(SentPacket::whole)
                .map(p -> p.tag() + "/" + p.payload())
                .toList();
    }

    /**
     * How far a link's mean response is from the room's, in dB against its power. The carrier's response is divided out
     * of both, as that is how a range is read, and the tag's unknown complex gain is fitted.
     */
    double responseErrorDb(PacketCfr packet, int tx, Point tag) {
        Transmitter transmitter = plan.site().transmitters().get(tx);
        FrequencyResponse back = simulation.propagation().backscatter(transmitter, tag, plan.receiver());
        FrequencyResponse direct = simulation.propagation().carrier(transmitter, plan.receiver());
        double[] measuredBack = mean(packet.backscatter(tx));
        double[] measuredDirect = mean(packet.carrier(tx));
        int width = measuredBack.length / 2;
        double[] sums = new double[4];
        for (int i = 0; i < width; i++) {
            int m = i % plan.antennas();
            int n = i / plan.antennas();
            double aRe = measuredBack[i] * direct.re()[m][n] - measuredBack[width + i] * direct.im()[m][n];
            double aIm = measuredBack[i] * direct.im()[m][n] + measuredBack[width + i] * direct.re()[m][n];
            double bRe = back.re()[m][n] * measuredDirect[i] - back.im()[m][n] * measuredDirect[width + i];
            double bIm = back.re()[m][n] * measuredDirect[width + i] + back.im()[m][n] * measuredDirect[i];
            sums[0] += aRe * bRe + aIm * bIm;
            sums[1] += aRe * bIm - aIm * bRe;
            sums[2] += aRe * aRe + aIm * aIm;
            sums[3] += bRe * bRe + bIm * bIm;
        }
        return 10 * Math.log10(1 - (sums[0] * sums[0] + sums[1] * sums[1]) / (sums[2] * sums[3]));
    }

    private static double[] mean(Snapshots snapshots) {
        double[] mean = new double[2 * snapshots.width()];
        for (int k = 0; k < snapshots.count(); k++) {
            for (int i = 0; i < mean.length; i++) {
                mean[i] += snapshots.row(k)[i] / snapshots.count();
            }
        }
        return mean;
    }
}
