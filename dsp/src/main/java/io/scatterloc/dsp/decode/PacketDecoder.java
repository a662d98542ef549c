package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import org.jspecify.annotations.Nullable;

/**
 * Turns frames into packets and their channel responses, however they overlap. One thread gives it every block, in order.
 *
 * <p>It moves one hop, about a packet's length, at a time. Packets that start in the hop are decoded and cancelled,
 * while those that start later are merely steered away from. If the hop before left a damaged packet, it is searched
 * again now that its later neighbours are gone. Its packets then have all their neighbours, and are reported. So a
 * packet leaves between one and two packet lengths after its end.
 */
public final class PacketDecoder {
    private final Timing timing;
    private final PacketSink sink;
    private final DecoderCounts counts;
    private final FrameHistory history;
    private final JointFit fit;
    private final HopSearch search;
    private final CfrExtractor extractor;
    private long hopStart;
    private boolean previousDamaged;
    private boolean hurried;

    public PacketDecoder(FramePlan plan, PacketSink sink) {
        this(plan, sink, Crew.ALONE);
    }

    public PacketDecoder(FramePlan plan, PacketSink sink, Crew crew) {
        this.sink = sink;
        counts = new DecoderCounts(plan.site().clocks());
        timing = Timing.of(plan);
        history = new FrameHistory(
                plan, timing.window() + timing.hop() + plan.sampling().framesPerStride(), counts);
        fit = new JointFit(plan, timing, history, crew);
        search = new HopSearch(plan, timing, history, fit, counts, crew);
        extractor = new CfrExtractor(plan, history, fit);
    }

    /** Takes the block's strides, and leaves spare ones in it. The block must have been through the channeliser. */
    public void accept(FrameBlock block) {
        if (block.gapBefore()) {
            flush();
        }
        for (int i = 0; i < block.count(); i++) {
            history.take(block, i);
            if (history.end() >= hopStart - timing.margin() + timing.window()) {
                advance();
            }
        }
    }

    /** Reports what is still held, as at the end of the stream; whatever comes next starts afresh. */
    public void flush() {
        while (history.end() > 0 && hopStart - timing.hop() < history.end()) {
            advance();
        }
        history.clear();
        fit.clear();
        hopStart = 0;
        previousDamaged = false;
    }

    /** While hurried, the decoder gives up sooner on hard collisions, and counts how often. */
    public void setHurried(boolean hurried) {
        this.hurried = hurried;
    }

    public DecoderCounts counts() {
        return counts;
    }

    private void advance() {
        long previous = hopStart - timing.hop();
        int found = search.run(hopStart, previousDamaged ? previous : hopStart, hurried);
        counts.onsets += search.onsets();
        boolean damaged = search.leftDamaged();
        if (previousDamaged && found > 0) {
            if (hurried) {
                counts.shedRetries++;
            } else {
                search.run(previous, previous, false);
            }
        }
        previousDamaged = damaged;
        // A later search can still find a packet up to a margin before this hop; order is kept by waiting for those.
        report(hopStart - timing.margin(), previous - timing.margin());
        hopStart += timing.hop();
    }

    private void report(long before, long forgetBefore) {
        fit.refit();
        extractor.begin();
        for (Packet packet = earliestUnreported(before); packet != null; packet = earliestUnreported(before)) {
            packet.reported = true;
            // One whose first bits came before the stream did is cancelled, but has no start time to give.
            PacketCfr out = packet.start() > -0.5 ? sink.claim() : null;
            if (out != null) {
                extractor.extract(packet, out);
                sink.publish();
            }
        }
        fit.forget(forgetBefore);
    }

    private @Nullable Packet earliestUnreported(long before) {
        Packet earliest = null;
        for (int i = 0; i < fit.count(); i++) {
            Packet packet = fit.get(i);
            if (!packet.reported && packet.first < before && (earliest == null || packet.start() < earliest.start())) {
                earliest = packet;
            }
        }
        return earliest;
    }
}
