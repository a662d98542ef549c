package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BiConsumer;

/**
 * Hands a sample of the workers' packets to one other thread, as mean responses. A worker claims a slot that was
 * allocated at the start, or drops its packet, so it never waits.
 */
final class PacketSampler {
    /** A tag gives one packet in each span of this length, so that a talkative tag cannot crowd out the others. */
    static final double SPAN_SECONDS = 0.25;

    /**
     * A packet costs the learner a third of a millisecond, and a survey holds few places. So among many tags, each one's
     * turns are spread out until all together give about this many packets a second.
     */
    static final double WANTED_PER_SECOND = 64;

    /** The rate is judged over this many turns. */
    private static final int TURNS_JUDGED = 4;

    private static final int MOST_SPANS_PER_TURN = 64;

    /** This bounds the memory, and the work of one {@link #drain}. */
    static final int SLOTS = 64;

    /** Tags whose ids hash alike share their turns. */
    private static final int TAG_CELLS = 4096;

    private static final int FREE = 0;
    private static final int CLAIMED = 1;
    private static final int FULL = 2;

    private final Slot[] slots = new Slot[SLOTS];
    private final AtomicLong claims = new AtomicLong();
    private final AtomicLongArray lastSpans = new AtomicLongArray(TAG_CELLS);
    private final AtomicLong sampled = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final double spanSamples;
    private final PacketCfr drained;
    private volatile int spansPerTurn = 1;
    private double judgedFromSample = Double.POSITIVE_INFINITY;
    private int judgedPackets;

    private static final class Slot {
        final AtomicInteger state = new AtomicInteger(FREE);
        final PacketMeans means;
        String tag = "";
        double startSample;
        long epochNanos;
        double snrDb;
        int overlaps;

        Slot(Site site, Receiver receiver) {
            means = new PacketMeans(
                    site.transmitters().size(),
                    site.waveform().subcarriers(),
                    receiver.array().elements());
        }
    }

    PacketSampler(Site site, Receiver receiver) {
        Arrays.setAll(slots, unused -> new Slot(site, receiver));
        spanSamples = SPAN_SECONDS * receiver.sampleRateHz();
        drained = new PacketCfr(site, receiver, PacketCfr.Detail.POOLED);
    }

    /** Any worker may call this. */
    void offer(String tag, PacketCfr packet) {
        int cell = Math.floorMod(tag.hashCode(), TAG_CELLS);
        long span = 1 + (long) (packet.startSample() / spanSamples);
        long last = lastSpans.get(cell);
        if (last > 0 && Math.abs(span - last) < spansPerTurn) {
            return;
        }
        Slot slot = slots[(int) (claims.getAndIncrement() % SLOTS)];
        if (!slot.state.compareAndSet(FREE, CLAIMED)) {
            dropped.incrementAndGet();
            return;
        }
        lastSpans.set(cell, span);
        slot.means.load(packet);
        slot.tag = tag;
        slot.startSample = packet.startSample();
        slot.epochNanos = packet.epochNanos();
        slot.snrDb = packet.snrDb();
        slot.overlaps = packet.overlaps();
        slot.state.set(FULL);
        sampled.incrementAndGet();
    }

    /** Passes on the waiting packets with their tags, the oldest first. The packet is used again after each call. */
    void drain(BiConsumer<String, PacketCfr> reader) {
        for (Slot slot : Arrays.stream(slots)
                .filter(each -> each.state.get() == FULL)
                .sorted(Comparator.comparingDouble(each -> each.startSample))
                .toList()) {
            String tag = slot.tag;
            slot.means.store(drained);
            drained.describe(slot.startSample, slot.epochNanos, slot.snrDb, slot.overlaps);
            slot.state.set(FREE);
            pace(drained.startSample());
            reader.accept(tag, drained);
        }
    }

    private void pace(double sample) {
        double spans = (sample - judgedFromSample) / spanSamples;
        judgedPackets++;
        if (spans >= TURNS_JUDGED * spansPerTurn) {
            double excess = judgedPackets / (spans * SPAN_SECONDS * WANTED_PER_SECOND);
            spansPerTurn = (int) Math.max(1, Math.min(MOST_SPANS_PER_TURN, Math.round(spansPerTurn * excess)));
        } else if (spans >= -1) {
            return;
        }
        judgedFromSample = sample;
        judgedPackets = 0;
    }

    long sampled() {
        return sampled.get();
    }

    /** Returns how many packets were due and found no free slot. */
    long dropped() {
        return dropped.get();
    }
}
