package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a pipeline does, and the sizes of its rings and crews.
 *
 * @param blocks slots in the sample ring, a power of two
 * @param packets slots in the packet ring if each bit keeps its response, a power of two
 * @param correction applied to each packet before it is measured
 * @param services gives the zones and the rules for events
 * @param lastStep after which a packet is reported
 */
public record PipelinePlan(
        Site site,
        Receiver receiver,
        Backpressure backpressure,
        int blocks,
        int packets,
        int workers,
        Correction correction,
        @Nullable PacketTap tap,
        Journal journal,
        Services services,
        Step lastStep) {
    private static final int SHORT_RING = 32;
    private static final int REHEARSAL_RING = 8;
    private static final int POOLED_PER_SLOT = 4;
    private static final int MOST_WORKERS = 4;
    private static final long SAMPLE_RING_BYTES = 1L << 30;
    private static final long PACKET_RING_BYTES = 80L << 20;

    /** How far a packet is taken. */
    public enum Step {
        /** To its bits and channel responses, which is all that finding a calibration needs. */
        DECODE,
        /** To its links, for a caller that joins them with other receivers' before it locates. */
        MEASURE,
        /** To its fix, track and zones. */
        POSITION
    }

    private PipelinePlan(Site site, Receiver receiver, Backpressure backpressure, int blocks, int packets) {
        this(
                site,
                receiver,
                backpressure,
                blocks,
                packets,
                workersForHost(),
                Correction.NONE,
                null,
                Journal.NONE,
                Services.DEFAULT,
                Step.POSITION);
    }

    /** Returns the plan for a site with the same signal and receivers, in which things may stand elsewhere. */
    public PipelinePlan withSite(Site other) {
        Receiver own = other.receivers()
                .get(site.receivers().stream().map(Receiver::id).toList().indexOf(receiver.id()));
        return new PipelinePlan(
                other, own, backpressure, blocks, packets, workers, correction, tap, journal, services, lastStep);
    }

    public PipelinePlan withWorkers(int other) {
        return new PipelinePlan(
                site, receiver, backpressure, blocks, packets, other, correction, tap, journal, services, lastStep);
    }

    public PipelinePlan withCorrection(Correction other) {
        return new PipelinePlan(
                site, receiver, backpressure, blocks, packets, workers, other, tap, journal, services, lastStep);
    }

    public PipelinePlan withTap(@Nullable PacketTap other) {
        return new PipelinePlan(
                site, receiver, backpressure, blocks, packets, workers, correction, other, journal, services, lastStep);
    }

    public PipelinePlan withJournal(Journal other) {
        return new PipelinePlan(
                site, receiver, backpressure, blocks, packets, workers, correction, tap, other, services, lastStep);
    }

    public PipelinePlan withServices(Services other) {
        return new PipelinePlan(
                site, receiver, backpressure, blocks, packets, workers, correction, tap, journal, other, lastStep);
    }

    public PipelinePlan stoppingAfter(Step other) {
        return new PipelinePlan(
                site, receiver, backpressure, blocks, packets, workers, correction, tap, journal, services, other);
    }

    /** Whether all that the pipeline feeds should wait rather than drop, as its rings do. */
    public boolean lossless() {
        return backpressure == Backpressure.WAIT;
    }

    /** Pooled packets take a fraction of the memory, so the ring holds more of them. */
    int packetSlots() {
        return detail() == PacketCfr.Detail.POOLED ? POOLED_PER_SLOT * packets : packets;
    }

    PacketCfr.Detail detail() {
        return tap != null || site.processing().asPublished() ? PacketCfr.Detail.EACH_BIT : PacketCfr.Detail.POOLED;
    }

    /** For a source that can wait. The ring is short, so that a block is still in cache when its turn comes. */
    public static PipelinePlan lossless(Site site, Receiver receiver) {
        return new PipelinePlan(site, receiver, Backpressure.WAIT, SHORT_RING, packetSlots(site, receiver, 32));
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
        return new PipelinePlan(site, receiver, Backpressure.DROP, blocks, packetSlots(site, receiver, 128));
    }

    /** Returns a plan that runs the same code to no effect: nothing is corrected, tapped or noted, and little memory is touched. */
    public PipelinePlan forRehearsal() {
        return new PipelinePlan(site, receiver, Backpressure.WAIT, REHEARSAL_RING, packetSlots(site, receiver, 8));
    }

    /**
     * Sharing the decoder's steps costs some spinning, so it begins when more than so many blocks wait for it. A
     * rehearsal's ring must be able to hold more, or the sharing would first be compiled when the stream is behind.
     */
    int behindBlocks() {
        return Math.min(blocks, SHORT_RING) / 4;
    }

    /** The threads that can share the decoding. Of an even number of cores, one is left to the other stages. */
    int decoders() {
        return 2 * workers - 1;
    }

    /** How much signal the sample ring holds. */
    public double bufferSeconds() {
        return (double) blocks * SamplingPlan.of(site, receiver).blockSamples() / receiver.sampleRateHz();
    }

    /** Neither shared stage is half of all the work, so one worker each keeps two cores busy. */
    private static int workersForHost() {
        return Math.max(1, Math.min(MOST_WORKERS, (Runtime.getRuntime().availableProcessors() + 1) / 2));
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
