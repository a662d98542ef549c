package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.decode.DecoderCounts;
import io.scatterloc.dsp.decode.PacketDecoder;
import io.scatterloc.dsp.decode.PacketSink;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Feeds the decoder noise and traffic after the channeliser, and counts what it reports that was never sent. The system
 * properties {@code phantom.noiseSeconds}, {@code phantom.trafficSeconds} and {@code phantom.seed} set up both
 * {@link #main} and {@link PhantomCampaignTest}.
 */
public final class PhantomCampaign implements PacketSink {
    static final Load NOISE = new Load(0, 0, 0, false);

    /** The weakest packets are far below what can be read, so that many readings are marginal. */
    static final Load DENSE = new Load(300, -22, 10, false);

    private static final double MEMORY_SECONDS = 1;

    private final FramePlan plan;
    private final PacketLayout layout;
    private final PacketCfr packet;

    /** The start frames of recent packets that have not been reported, oldest first. */
    private final Map<String, Double> unreported = new LinkedHashMap<>();

    private final List<String> phantoms = new ArrayList<>();
    private long sent;
    private long decoded;

    /** The tags that the decoder is set for, and that the traffic holds. */
    enum Tags {
        IDEAL(Keying.BPSK, ClockTolerance.DEFAULT),
        REAL_BPSK(Keying.BPSK, new ClockTolerance(10, 100, 20_000)),
        REAL_OOK(Keying.OOK, new ClockTolerance(10, 100, 20_000));

        private final Site site;

        Tags(Keying keying, ClockTolerance clocks) {
            site = Testbed.site().withKeying(keying).withClocks(clocks);
        }
    }

    /** SNRs are for one tone, antenna and bit, and spread evenly in dB. Serial ids count up from 1. */
    record Load(int tags, double lowSnrDb, double highSnrDb, boolean serialIds) {}

    /** @param phantoms reports of bits that were not sent, not within two bits of that time, or already reported */
    record Result(double seconds, long sent, long decoded, List<String> phantoms, DecoderCounts counts) {
        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%.1f s: sent %d, decoded %d, phantoms %d %s, candidates %d, preamble matches %d, CRC failures %d",
                    seconds,
                    sent,
                    decoded,
                    phantoms.size(),
                    phantoms,
                    counts.candidates(),
                    counts.preambleMatches(),
                    counts.crcFailures());
        }
    }

    PhantomCampaign(Tags tags) {
        this(tags.site);
    }

    PhantomCampaign(Site site) {
        plan = new FramePlan(site, site.receivers().get(0));
        layout = new PacketLayout(site.tag());
        packet = new PacketCfr(site, plan.receiver(), PacketCfr.Detail.POOLED);
    }

    /** Exits with status 1 if there was a phantom. */
    public static void main(String[] args) {
        boolean clean = true;
        for (Tags tags : Tags.values()) {
            clean &= noise(tags).phantoms.isEmpty();
            clean &= traffic(tags).phantoms.isEmpty();
        }
        System.exit(clean ? 0 : 1);
    }

    static Result noise(Tags tags) {
        return configured(tags, "noise", NOISE, "1", 0);
    }

    static Result traffic(Tags tags) {
        return configured(tags, "traffic", DENSE, "0.5", 1);
    }

    private static Result configured(Tags tags, String name, Load load, String defaultSeconds, int stream) {
        double seconds = Double.parseDouble(System.getProperty("phantom." + name + "Seconds", defaultSeconds));
        long seed = Long.parseLong(System.getProperty("phantom.seed", "1"));
        Result result = new PhantomCampaign(tags).run(load, seconds, 2 * seed + stream);
        System.out.println(tags + " " + name + ", seed " + seed + ", " + result);
        return result;
    }

    Result run(Load load, double seconds, long seed) {
        SamplingPlan sampling = plan.sampling();
        long end =
                (long) Math.ceil(seconds / sampling.frameSeconds() / sampling.blockFrames()) * sampling.blockFrames();
        SplittableRandom seeds = new SplittableRandom(seed);
        FreshNoise noise = new FreshNoise(2 * plan.groupWidth(), seeds);
        GroupTraffic traffic = new GroupTraffic(plan, load, end, seeds.nextLong(), this::expect);
        PacketDecoder decoder = new PacketDecoder(plan, this);
        FrameBlock block = new FrameBlock(plan);
        for (long frame = 0; frame < end; ) {
            block.count = block.strides.length;
            for (Stride stride : block.strides) {
                fill(stride, frame, noise, traffic);
                frame += stride.frames;
            }
            decoder.accept(block);
        }
        decoder.flush();
        return new Result(end * sampling.frameSeconds(), sent, decoded, phantoms, decoder.counts());
    }

    private void fill(Stride stride, long firstFrame, FreshNoise noise, GroupTraffic traffic) {
        stride.firstSample = firstFrame * plan.sampling().frameSamples();
        stride.frames = plan.sampling().framesPerStride();
        stride.lockedBits = (1 << plan.transmitters()) - 1;
        // The front end's noise probe rests on one value for each transmitter and antenna, and this is as rough.
        int probed = plan.transmitters() * plan.antennas();
        for (int f = 0; f < stride.frames; f++) {
            noise.fill(stride.groups[f]);
            stride.noisePower[f] = plan.kernels().energy(stride.groups[f], 0, probed) / probed;
            traffic.addTo(stride.groups[f], firstFrame + f);
        }
    }

    private void expect(byte[] bits, double startFrame) {
        sent++;
        unreported.put(name(bits), startFrame);
        double forgetBefore = startFrame - MEMORY_SECONDS / plan.sampling().frameSeconds();
        for (Iterator<Double> starts = unreported.values().iterator(); starts.next() < forgetBefore; ) {
            starts.remove();
        }
    }

    @Override
    public PacketCfr claim() {
        return packet;
    }

    @Override
    public void publish() {
        double frame = packet.startSample() / plan.sampling().frameSamples();
        Double expected = unreported.remove(name(packet.bits()));
        if (expected != null && Math.abs(frame - expected) < 2 * plan.framesPerBit()) {
            decoded++;
        } else {
            phantoms.add(name(packet.bits()) + " at frame " + Math.round(frame));
        }
    }

    private String name(byte[] bits) {
        return layout.tagHex(bits) + "/" + layout.payloadHex(bits);
    }
}
