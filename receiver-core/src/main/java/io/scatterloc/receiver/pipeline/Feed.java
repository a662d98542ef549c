package io.scatterloc.receiver.pipeline;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Interval;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The source's thread: it reads straight into the sample ring. */
final class Feed {
    private final SampleSource source;
    private final Ring<BlockSlot> ring;
    private final SampleBlock discard;
    private final Backpressure backpressure;
    private final Counts counts;
    private final double sampleRateHz;
    private final Spell gaps;
    private final Spell dropped;
    private volatile boolean stopping;
    private volatile boolean exhausted;
    private long nextSample;
    private boolean discarding;

    /** @param discard takes what the ring has no room for, since a radio must be read whatever happens downstream */
    Feed(SampleSource source, Ring<BlockSlot> ring, SampleBlock discard, PipelinePlan plan, Counts counts) {
        this.source = source;
        this.ring = ring;
        this.discard = discard;
        this.counts = counts;
        backpressure = plan.backpressure();
        sampleRateHz = plan.receiver().sampleRateHz();
        gaps = new Spell(Interval.Kind.GAP, plan, 0);
        dropped = new Spell(Interval.Kind.SAMPLES_DROPPED, plan, 0.5 / sampleRateHz);
    }

    void run() throws IOException {
        while (!stopping && !exhausted) {
            step();
        }
        dropped.end();
        ring.publishEnd();
    }

    void stop() {
        stopping = true;
    }

    boolean exhausted() {
        return exhausted;
    }

    private void step() throws IOException {
        BlockSlot slot = vacantOrOverflow();
        SampleBlock block = slot == null ? discard : slot.samples;
        if (!source.read(block)) {
            exhausted = true;
            return;
        }
        if (block.samples() == 0) {
            return;
        }
        counts.add(Count.SAMPLES_LOST_AT_SOURCE, Math.max(0, block.firstSample() - nextSample));
        counts.add(Count.SAMPLES_RECEIVED, block.samples());
        boolean first = nextSample == 0;
        dropped.note(slot == null, block, sampleRateHz);
        if (block.firstSample() > nextSample || (block.gapBefore() && !first)) {
            noteGapBefore(block);
        }
        nextSample = block.firstSample() + block.samples();
        if (slot == null) {
            counts.add(Count.SAMPLES_LOST_RING_FULL, block.samples());
            discarding = true;
            return;
        }
        if (discarding) {
            block.describe(block.firstSample(), block.samples(), true, block.epochNanos());
            discarding = false;
        }
        if (block.gapBefore() && !first) {
            counts.add(Count.GAPS, 1);
        }
        ring.publish();
    }

    private void noteGapBefore(SampleBlock block) {
        double lengthSeconds = Math.max(0, block.firstSample() - nextSample) / sampleRateHz;
        Instant start = Instant.ofEpochSecond(0, block.epochNanos() - Math.round(lengthSeconds * 1e9));
        gaps.note(true, nextSample / sampleRateHz, start, lengthSeconds);
        gaps.end();
    }

    /**
     * Once the ring has overflowed, it must half empty before it is fed again. Taking each slot as it came free would
     * cut the stream into pieces shorter than a packet, and nothing at all would be decoded.
     */
    private @Nullable BlockSlot vacantOrOverflow() {
        return discarding && ring.used() > ring.size() / 2 ? null : backpressure.claim(ring);
    }
}
