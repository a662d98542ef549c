package io.scatterloc.dsp.cfr;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** Looks for channels that are out of step in the first packets of a stream. One thread adds the packets. */
public final class PacketLags {
    /** More packets would add work and little evidence. */
    private static final int MOST_PACKETS = 64;

    /** Echoes and uncalibrated cables move a link's mean delay by less than this. */
    private static final double MARGIN_M = 20;

    private final Site site;
    private final Receiver receiver;
    private final double tagDelayM;
    private final DoubleSummaryStatistics beyondAreaM = new DoubleSummaryStatistics();
    private final MeanResponse mean;
    private final ChannelLags carrier;
    private final ChannelLags backscatter;
    private final int transmitters;
    private int packets;

    /** Takes the tags' own delay, as far as it is still in the packets. */
    public PacketLags(Site site, Receiver receiver, double tagDelayNanos) {
        this.site = site;
        this.receiver = receiver;
        tagDelayM = tagDelayNanos * 1e-9 * Waveform.SPEED_OF_LIGHT_M_PER_S;
        mean = new MeanResponse(site.waveform().subcarriers(), receiver.array().elements());
        carrier = band(site, receiver, receiver.carrierChannels());
        backscatter = band(site, receiver, receiver.backscatterChannels());
        transmitters = site.transmitters().size();
    }

    public void add(PacketCfr packet) {
        if (packets == MOST_PACKETS) {
            return;
        }
        packets++;
        for (int tx = 0; tx < transmitters; tx++) {
            if (!mean.load(packet.carrier(tx))) {
                continue;
            }
            carrier.add(mean);
            double carrierDelay = mean.meanDelayTurns();
            if (mean.load(packet.backscatter(tx))) {
                backscatter.add(mean);
                beyondAreaM.accept(beyondAreaM(tx, mean.meanDelayTurns() - carrierDelay));
            }
        }
    }

    /** Says so if every link is longer, or every link shorter, than a tag in the area can make it. */
    public Optional<String> betweenBands() {
        boolean late = beyondAreaM.getMin() > MARGIN_M;
        if (beyondAreaM.getCount() == 0 || !(late || beyondAreaM.getMax() < -MARGIN_M)) {
            return Optional.empty();
        }
        double leastM = late ? beyondAreaM.getMin() : -beyondAreaM.getMax();
        return Optional.of("The backscatter channels " + receiver.backscatterChannels() + " seem at least "
                + (long) Math.ceil(leastM / Waveform.SPEED_OF_LIGHT_M_PER_S * receiver.sampleRateHz()) + " samples "
                + (late ? "behind" : "ahead of") + " the carrier channels: every range is " + Math.round(leastM)
                + " m or more too " + (late ? "long" : "short") + " for the area. Start both bands with one timed"
                + " command; if the delay is steady, calibrate, or check tag.delay_ns and the area.");
    }

    public Optional<String> inCarrierBand() {
        return carrier.describe("carrier");
    }

    public Optional<String> inBackscatterBand() {
        return backscatter.describe("backscatter");
    }

    /** How far a link's excess path lies over (positive) or under (negative) what a tag in the area can give. */
    private double beyondAreaM(int tx, double delayCycles) {
        Point from = site.transmitters().get(tx).position();
        double halfM = (site.area().longestPathM(from, receiver.position()) - from.distanceTo(receiver.position())) / 2;
        double periodM = site.waveform().unambiguousRangeM();
        double fromMiddleM = Math.IEEEremainder(delayCycles * periodM - tagDelayM - halfM, periodM);
        return Math.copySign(Math.max(0, Math.abs(fromMiddleM) - halfM), fromMiddleM);
    }

    private static ChannelLags band(Site site, Receiver receiver, List<Integer> channels) {
        return new ChannelLags(
                channels, site.waveform().subcarriers(), site.waveform().spacingHz(), receiver.sampleRateHz());
    }
}
