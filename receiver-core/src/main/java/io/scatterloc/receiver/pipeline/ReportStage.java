package io.scatterloc.receiver.pipeline;

import io.scatterloc.localization.HeapTags;
import io.scatterloc.model.result.Interval;
import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The last stage. It sees the workers' results in the packets' order, follows their tags, and hands them on. */
final class ReportStage implements Stage<PacketSlot> {
    /** A tag still gets a fix a second while fixes are shed. */
    private static final double SHED_JOIN_SECONDS = 1;

    private final Consumer<Notice> notices;
    private final HeapTags tags;
    private final @Nullable PacketTap tap;
    private final @Nullable PacketKeeper keeper;
    private final Spell shed;
    private final Counts counts;
    private final Runnable onEnd;

    ReportStage(PipelinePlan plan, HeapTags tags, Consumer<Notice> notices, Counts counts, Runnable onEnd) {
        this.tags = tags;
        tap = plan.tap();
        keeper = plan.journal().keeper();
        shed = new Spell(Interval.Kind.FIXES_SHED, plan, SHED_JOIN_SECONDS);
        this.notices = notices;
        this.counts = counts;
        this.onEnd = onEnd;
    }

    @Override
    public void process(PacketSlot slot) {
        Observation seen = Objects.requireNonNull(slot.seen);
        slot.seen = null;
        idle();
        Report report = slot.outcome == null
                ? new Report(seen, Optional.empty())
                : tags.follow(List.of(seen), slot.outcome, System.nanoTime());
        counts.add(report);
        counts.add(Count.PACKETS_COLLIDED, slot.packet.overlaps() > 0 ? 1 : 0);
        counts.add(Count.FIXES_SHED, slot.shed ? 1 : 0);
        shed.note(slot.shed, seen.startSeconds(), seen.time(), 0);
        if (tap != null) {
            tap.accept(seen, slot.packet);
        }
        if (keeper != null) {
            keeper.offer(seen, slot.packet, slot.raw, slot.applied);
        }
        notices.accept(report);
    }

    @Override
    public void idle() {
        tags.expire(System.nanoTime(), notices);
    }

    @Override
    public void finish() {
        shed.end();
        onEnd.run();
    }
}
