package io.scatterloc.receiver.pipeline;

import io.scatterloc.model.air.PacketLayout;
import java.util.OptionalLong;

/**
 * How far the signal has been reported, for timing silences while no packets come. It stands still while the pipeline
 * lags, and runs on by the host's timer only while a live source delivers nothing. The last stage's thread uses it.
 */
final class SignalTime {
    /** The decoder gives a packet out after its end, and later still if packets that overlap it must be cancelled. */
    private static final double HELD_PACKETS = 4;

    private static final double HELD_SECONDS = 0.25;

    /** Of two looks further apart, the rest is not counted: the process was paused, and samples may be waiting. */
    private static final long LONGEST_STEP_NANOS = 200_000_000;

    private final Counts counts;
    private final RingGauge samples;
    private final RingGauge packets;
    private final boolean live;
    private final double sampleRateHz;
    private final double heldSeconds;
    private long lastSample;
    private long lookedNanos;
    private long awayNanos;

    SignalTime(PipelinePlan plan, Counts counts, RingGauge samples, RingGauge packets) {
        this.counts = counts;
        this.samples = samples;
        this.packets = packets;
        live = !plan.lossless();
        sampleRateHz = plan.receiver().sampleRateHz();
        heldSeconds = HELD_SECONDS
                + HELD_PACKETS
                        * new PacketLayout(plan.site().tag()).bits()
                        * plan.site().tag().bitSeconds();
    }

    /** Returns a time in the signal before which no packet is still to come; nothing while packets are on their way. */
    OptionalLong settledNanos(long hostNanos) {
        // The decoder publishes a block's packets before this number, so the packet ring must be read after it.
        long sample = counts.decodedToSample;
        long stepNanos = Math.max(0, Math.min(LONGEST_STEP_NANOS, hostNanos - lookedNanos));
        awayNanos = live && sample == lastSample && samples.used() == 0 ? awayNanos + stepNanos : 0;
        lastSample = sample;
        lookedNanos = hostNanos;
        return packets.used() > 0
                ? OptionalLong.empty()
                : OptionalLong.of(Math.round(1e9 * (sample / sampleRateHz - heldSeconds)) + awayNanos);
    }
}
