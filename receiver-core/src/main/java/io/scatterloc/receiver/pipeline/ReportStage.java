package io.scatterloc.receiver.pipeline;

import io.scatterloc.localization.Follower;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.model.result.Interval;
import io.scatterloc.model.result.Observation;
import io.scatterloc.outputs.Report;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The last stage. It sees the workers' results in the packets' order, pools and tracks them, and hands them on. */
final class ReportStage implements Stage<PacketSlot> {
    /** A tag still gets a fix a second while fixes are shed. */
    private static final double SHED_JOIN_SECONDS = 1;

    private final Consumer<Report> reports;
    private final Follower follower;
    private final @Nullable PacketTap tap;
    private final @Nullable PacketKeeper keeper;
    private final Spell shed;
    private final Counts counts;
    private final Runnable onEnd;

    ReportStage(PipelinePlan plan, Consumer<Report> reports, Counts counts, Runnable onEnd) {
        follower = new Follower(plan.site());
        tap = plan.tap();
        keeper = plan.journal().keeper();
        shed = new Spell(Interval.Kind.FIXES_SHED, plan, SHED_JOIN_SECONDS);
        this.reports = reports;
        this.counts = counts;
        this.onEnd = onEnd;
    }

    @Override
    public void process(PacketSlot slot) {
        Observation seen = Objects.requireNonNull(slot.seen);
        slot.seen = null;
        Report report = slot.outcome == null ? new Report(seen, Optional.empty()) : follow(seen, slot.outcome);
        counts.add(Count.PACKETS, 1);
        counts.add(Count.PACKETS_COLLIDED, slot.packet.overlaps() > 0 ? 1 : 0);
        counts.add(Count.POSITIONS, report.fix().isPresent() ? 1 : 0);
        counts.add(Count.FIXES_SHED, slot.outcome == null ? 1 : 0);
        shed.note(slot.outcome == null, seen.startSeconds(), seen.time(), 0);
        if (tap != null) {
            tap.accept(seen, slot.packet);
        }
        if (keeper != null) {
            keeper.offer(seen, slot.packet, slot.raw, slot.applied);
        }
        reports.accept(report);
    }

    @Override
    public void finish() {
        shed.end();
        onEnd.run();
    }

    private Report follow(Observation seen, Outcome own) {
        Follower.Result result = follower.next(List.of(seen), own);
        result.outcome().miss().ifPresent(counts::miss);
        return new Report(seen, result.outcome().fix(), result.track(), result.pooled());
    }
}
