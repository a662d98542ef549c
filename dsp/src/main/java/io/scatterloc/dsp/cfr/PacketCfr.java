package io.scatterloc.dsp.cfr;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;

/**
 * One decoded packet and its channel responses, with other packets removed. It is filled by the decoder and used again.
 *
 * <p>Each transmitter's clock is taken out of both bands alike, so the snapshots of a band are coherent: they differ by
 * noise alone. Both bands still share an arbitrary delay; only the difference between them is a range.
 */
public final class PacketCfr {
    private final Detail detail;
    private final byte[] bits;
    private final Snapshots[] carrier;
    private final Snapshots[] backscatter;
    private double startSample;
    private long epochNanos;
    private double snrDb;
    private int overlaps;
    private SitePrior prior = SitePrior.NONE;

    /** How much of the tag's channel is kept. */
    public enum Detail {
        /** One snapshot a bit. */
        EACH_BIT,
        /** Only the mean over the bits, with the noise level: all that a static channel's snapshots say, at a tenth less CPU. */
        POOLED
    }

    public PacketCfr(Site site, Receiver receiver, Detail detail) {
        this.detail = detail;
        bits = new byte[new PacketLayout(site.tag()).bits()];
        int tones = site.waveform().subcarriers();
        int antennas = receiver.array().elements();
        SamplingPlan plan = SamplingPlan.of(site, receiver);
        int strides =
                2 + (int) (bits.length * site.tag().bitSeconds() / (plan.framesPerStride() * plan.frameSeconds()));
        carrier = new Snapshots[site.transmitters().size()];
        backscatter = new Snapshots[carrier.length];
        for (int tx = 0; tx < carrier.length; tx++) {
            carrier[tx] = new Snapshots(strides, tones, antennas);
            backscatter[tx] = new Snapshots(detail == Detail.POOLED ? 1 : bits.length, tones, antennas);
        }
    }

    /** Starts a new packet, which no calibration has touched, and sets what the accessors of the same names return. */
    public void describe(double startSample, long epochNanos, double snrDb, int overlaps) {
        this.startSample = startSample;
        this.epochNanos = epochNanos;
        this.snrDb = snrDb;
        this.overlaps = overlaps;
        prior = SitePrior.NONE;
    }

    /** What the calibration that was applied to this packet knows of the site. */
    public SitePrior prior() {
        return prior;
    }

    public void setPrior(SitePrior other) {
        prior = other;
    }

    public Detail detail() {
        return detail;
    }

    /** The whole packet, one bit a byte; not a copy. */
    public byte[] bits() {
        return bits;
    }

    /** The packet's start, in samples since the stream began. */
    public double startSample() {
        return startSample;
    }

    /** The packet's start, in nanoseconds of UTC since 1970. */
    public long epochNanos() {
        return epochNanos;
    }

    /** The SNR for one tone, antenna and bit, averaged over the transmitters that were on. */
    public double snrDb() {
        return snrDb;
    }

    /** How many other decoded packets overlap this one. */
    public int overlaps() {
        return overlaps;
    }

    /** The carrier during the packet, one snapshot a stride or else their mean; none if the transmitter was not locked throughout. */
    public Snapshots carrier(int transmitter) {
        return carrier[transmitter];
    }

    /** The tag's channel, in the packet's {@link Detail}; none if the transmitter was not locked throughout. */
    public Snapshots backscatter(int transmitter) {
        return backscatter[transmitter];
    }
}
