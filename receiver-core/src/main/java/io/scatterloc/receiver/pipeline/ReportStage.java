package io.scatterloc.receiver.pipeline;

import io.scatterloc.localization.HeapTags;
import io.scatterloc.model.result.Interval;
import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The last stage. It sees the workers' results in the packets' order, follows their tags, and hands them on. */
final class ReportStage implements Stage<PacketSlot> {
    /** A tag still gets a fix a second while fixes are shed. */
    private static final double SHED_JOIN_SECONDS = 1;

    private final Consumer<Notice> notices;
    private final HeapTags tags;
    private final @Nullable PacketTap tap;

    private final Spell shed;
    private final Counts counts;
    private final Runnable onEnd;
    private final SignalTime time;
    private Instant reportedTime = Instant.MIN;

    ReportStage(
            PipelinePlan plan,
            HeapTags tags,
            SignalTime time,
            Consumer<Notice> notices,
            Counts counts,
            Runnable onEnd) {
        this.tags = tags;
        this.time = time;
        tap = plan.tap();

        shed = new Spell(Interval.Kind.FIXES_SHED, plan, SHED_JOIN_SECONDS);
        this.notices = notices;
        this.counts = counts;
        this.onEnd = onEnd;
    }

    @Override
    public void process(PacketSlot slot) {
        PipelinePlan plan = Objects.requireNonNull(slot.tuning).plan;
        slot.tuning = null;
        Runnable atSwitch = slot.atSwitch;
        if (atSwitch != null) {
            slot.atSwitch = null;
            // The exits from a zone that is removed go out while the outputs still know its name.
            tags.reconfigure(plan.site(), plan.services(), this::announce);
            atSwitch.run();
            return;
        }
        Observation seen = Objects.requireNonNull(slot.seen);
        slot.seen = null;
        long signalNanos = Math.round(1e9 * seen.startSeconds());
        tags.expire(signalNanos, this::announce);
        reportedTime = seen.time();
        Report report =
                slot.outcome == null ? tags.unlocated(seen) : tags.follow(List.of(seen), slot.outcome, signalNanos);
        counts.add(report);
        counts.add(Count.PACKETS_COLLIDED, slot.packet.overlaps() > 0 ? 1 : 0);
        counts.add(Count.FIXES_SHED, slot.shed ? 1 : 0);
        shed.note(slot.shed, seen.startSeconds(), seen.time(), 0);
        if (tap != null) {
            tap.accept(seen, slot.packet);
        }
        PacketKeeper keeper = plan.journal().keeper();
        if (keeper != null) {
            keeper.offer(seen, slot.packet, slot.raw, slot.applied);
        }
        notices.accept(report);
    }

    @Override
    public void idle() {
        time.settledNanos(System.nanoTime()).ifPresent(nanos -> tags.expire(nanos, this::announce));
    }

    @Override
    public void finish() {
        shed.end();
        onEnd.run();
    }

    /** UTC runs ahead of a source that has slipped, so a silence is never dated before a packet already reported. */
    private void announce(TagEvent event) {
        notices.accept(
                event.time().isBefore(reportedTime)
                        ? new TagEvent(reportedTime, event.tag(), event.kind(), event.zone(), event.position())
                        : event);
    }
}
