package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.decode.ClockSurvey;
import io.scatterloc.dsp.decode.Crew;
import io.scatterloc.dsp.decode.PacketDecoder;
import io.scatterloc.dsp.decode.PacketSink;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.result.Interval;
import io.scatterloc.receiver.pipeline.Counts.Count;
import org.jspecify.annotations.Nullable;

/** The sample ring's last stage and the packet ring's producer. */
final class DecodeStage implements Stage<BlockSlot> {
    private static final double JOIN_SECONDS = 0.1;

    private final Shedding shedding;
    private final Ring<PacketSlot> packets;
    private final Backpressure backpressure;
    private final Counts counts;
    private final Retuning retuning;
    private final PacketDecoder decoder;
    private final double sampleRateHz;
    private final Spell hurried;
    private final Spell dropped;
    private long packetNumber;

    DecodeStage(
            FramePlan frames,
            Crew crew,
            Shedding shedding,
            Ring<PacketSlot> packets,
            PipelinePlan plan,
            Counts counts,
            Retuning retuning) {
        this.retuning = retuning;
        this.shedding = shedding;
        this.packets = packets;
        backpressure = plan.backpressure();
        this.counts = counts;
        decoder = new PacketDecoder(frames, new RingSink(), crew);
        sampleRateHz = plan.receiver().sampleRateHz();
        hurried = new Spell(Interval.Kind.CANCELLATION_SHED, plan, JOIN_SECONDS);
        dropped = new Spell(Interval.Kind.PACKETS_DROPPED, plan, JOIN_SECONDS);
    }

    @Override
    public void process(BlockSlot slot) {
        retuning.look();
        shedding.update();
        decoder.setHurried(shedding.cancellation());
        if (shedding.cancellation()) {
            counts.add(Count.SAMPLES_HURRIED, slot.samples.samples());
        }
        long droppedBefore = counts.get(Count.PACKETS_DROPPED);
        decoder.accept(slot.frames);
        hurried.note(shedding.cancellation(), slot.samples, sampleRateHz);
        dropped.note(counts.get(Count.PACKETS_DROPPED) > droppedBefore, slot.samples, sampleRateHz);
        counts.decodedToSample = slot.samples.firstSample() + slot.samples.samples();
        counts.progressNanos = System.nanoTime();
        counts.add(Count.SAMPLES_PROCESSED, slot.samples.samples());
        copyCounts();
    }

    @Override
    public void idle() {
        retuning.look();
    }

    @Override
    public void finish() {
        decoder.flush();
        copyCounts();
        hurried.end();
        dropped.end();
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
        ClockSurvey clocks = decoded.clocks();
        counts.set(Count.LARGEST_TAG_PPM, Math.round(clocks.shift().largestPpm()));
        counts.set(Count.OUTSIDE_TAG_PPM, clocks.shift().packets());
        counts.set(Count.LARGEST_BIT_PPM, Math.round(clocks.bitRate().largestPpm()));
        counts.set(Count.OUTSIDE_BIT_PPM, clocks.bitRate().packets());
    }

    private final class RingSink implements PacketSink {
        @Override
        public @Nullable PacketCfr claim() {
            packetNumber++;
            PacketSlot slot = backpressure.claim(packets);
            if (slot == null) {
                counts.add(Count.PACKETS_DROPPED, 1);
                return null;
            }
            slot.number = packetNumber;
            slot.tuning = retuning.inForce();
            return slot.packet;
        }

        @Override
        public void publish() {
            packets.publish();
        }
    }
}
