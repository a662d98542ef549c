package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of a pipeline's rings and crews.
 *
 * @param lossless whether a full ring makes its producer wait, as opposed to drop and count
 * @param blocks slots in the sample ring, a power of two
 * @param packets slots in the packet ring, a power of two
 * @param correction applied to each packet before it is located
 */
public record PipelinePlan(
        Site site,
        Receiver receiver,
        boolean lossless,
        int blocks,
        int packets,
        int workers,
        Correction correction,
        @Nullable PacketTap tap,
        Journal journal) {
    private static final int SHORT_RING = 32;
    private static final int MOST_WORKERS = 4;
    private static final long SAMPLE_RING_BYTES = 1L << 30;
    private static final long PACKET_RING_BYTES = 80L << 20;

    public PipelinePlan(
            Site site,
            Receiver receiver,
            boolean lossless,
            int blocks,
            int packets,
            int workers,
            Correction correction) {
        this(site, receiver, lossless, blocks, packets, workers, correction, null, Journal.NONE);
    }

    public PipelinePlan withTap(@Nullable PacketTap other) {
        return new PipelinePlan(site, receiver, lossless, blocks, packets, workers, correction, other, journal);
    }

    public PipelinePlan withJournal(Journal other) {
        return new PipelinePlan(site, receiver, lossless, blocks, packets, workers, correction, tap, other);
    }

    /** The packet ring is sized for the larger detail. */
    PacketCfr.Detail detail() {
        return tap != null || site.processing().asPublished() ? PacketCfr.Detail.EACH_BIT : PacketCfr.Detail.POOLED;
    }

    /** For a source that can wait. The ring is short, so that a block is still in cache when its turn comes. */
    public static PipelinePlan lossless(Site site, Receiver receiver) {
        return new PipelinePlan(
                site, receiver, true, SHORT_RING, packetSlots(site, receiver, 32), workersForHost(), Correction.NONE);
    }

    /** For a source that cannot wait. The ring rides out a stall as long as {@code buffer}, within 1 GiB. */
    public static PipelinePlan live(Site site, Receiver receiver, int channels, Duration buffer) {
        int blockSamples = SamplingPlan.of(site, receiver).blockSamples();
        double wanted = buffer.toMillis() * 1e-3 * receiver.sampleRateHz() / blockSamples;
        long affordable = SAMPLE_RING_BYTES / ((long) blockSamples * channels * SampleBuffer.BYTES_PER_SAMPLE);
        int blocks = SHORT_RING;
        while (blocks < wanted && 2L * blocks <= affordable) {
            blocks *= 2;
        }
        return new PipelinePlan(
                site, receiver, false, blocks, packetSlots(site, receiver, 128), workersForHost(), Correction.NONE);
    }

    public PipelinePlan withCorrection(Correction other) {
        return new PipelinePlan(site, receiver, lossless, blocks, packets, workers, other, tap, journal);
    }

    public PipelinePlan withOneWorker() {
        return new PipelinePlan(site, receiver, lossless, blocks, packets, 1, correction, tap, journal);
    }

    /** How much signal the sample ring holds. */
    public double bufferSeconds() {
        return (double) blocks * SamplingPlan.of(site, receiver).blockSamples() / receiver.sampleRateHz();
    }

    /** Neither shared stage is half of all the work, so one worker each keeps two cores busy. */
    private static int workersForHost() {
        return Math.max(1, Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors() / 2));
    }

    private static int packetSlots(Site site, Receiver receiver, int wanted) {
        long slotBytes = 2L
                * Float.BYTES
                * new PacketLayout(site.tag()).bits()
                * site.transmitters().size()
                * site.waveform().subcarriers()
                * receiver.array().elements();
        return Integer.highestOneBit((int) Math.max(4, Math.min(wanted, PACKET_RING_BYTES / slotBytes)));
    }
}
