package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.decode.PacketDecoder;
import io.scatterloc.dsp.decode.PacketSink;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.receiver.pipeline.Counts.Count;
import org.jspecify.annotations.Nullable;

/** The sample ring's last stage and the packet ring's producer. */
final class DecodeStage implements Stage<BlockSlot> {
    private final Shedding shedding;
    private final Ring<PacketSlot> packets;
    private final boolean lossless;
    private final Counts counts;
    private final PacketDecoder decoder;

    DecodeStage(FramePlan plan, Shedding shedding, Ring<PacketSlot> packets, boolean lossless, Counts counts) {
        this.shedding = shedding;
        this.packets = packets;
        this.lossless = lossless;
        this.counts = counts;
        decoder = new PacketDecoder(plan, new RingSink());
    }

    @Override
    public void process(BlockSlot slot) {
        shedding.update();
        decoder.setHurried(shedding.cancellation());
        if (shedding.cancellation()) {
            counts.add(Count.SAMPLES_HURRIED, slot.samples.samples());
        }
        decoder.accept(slot.frames);
        counts.progressNanos = System.nanoTime();
        counts.add(Count.SAMPLES_PROCESSED, slot.samples.samples());
        copyCounts();
    }

    @Override
    public void finish() {
        decoder.flush();
        copyCounts();
        packets.publishEnd();
    }

    private void copyCounts() {
        var decoded = decoder.counts();
        counts.set(Count.DECODED, decoded.preambleMatches() - decoded.crcFailures());
        counts.set(Count.BURSTS, decoded.onsets());
        counts.set(Count.CANDIDATES, decoded.candidates());
        counts.set(Count.PREAMBLE_MATCHES, decoded.preambleMatches());
        counts.set(Count.CRC_FAILURES, decoded.crcFailures());
        counts.set(Count.BURST_FRAMES, decoded.burstFrames());
        counts.set(Count.SHED_RETRIES, decoded.shedRetries());
    }

    private final class RingSink implements PacketSink {
        @Override
        public @Nullable PacketCfr claim() {
            PacketSlot slot = lossless ? packets.awaitVacant() : packets.vacant();
            if (slot == null) {
                counts.add(Count.PACKETS_DROPPED, 1);
                return null;
            }
            return slot.packet;
        }

        @Override
        public void publish() {
            packets.publish();
        }
    }
}
