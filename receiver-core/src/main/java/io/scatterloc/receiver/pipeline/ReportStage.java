package io.scatterloc.receiver.pipeline;

import io.scatterloc.localization.tracking.Tracker;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Report;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The last stage. It sees the workers' reports in the packets' order, adds their tracks, and hands them on. */
final class ReportStage implements Stage<PacketSlot> {
    private final Consumer<Report> reports;
    private final Tracker tracker;
    private final @Nullable PacketTap tap;
    private final Counts counts;
    private final Runnable onEnd;

    ReportStage(@Nullable PacketTap tap, Site site, Consumer<Report> reports, Counts counts, Runnable onEnd) {
        tracker = new Tracker(site);
        this.reports = reports;
        this.tap = tap;
        this.counts = counts;
        this.onEnd = onEnd;
    }

    @Override
    public void process(PacketSlot slot) {
        Report report = Objects.requireNonNull(slot.report);
        slot.report = null;
        counts.add(Count.PACKETS, 1);
        counts.add(Count.PACKETS_COLLIDED, slot.packet.overlaps() > 0 ? 1 : 0);
        counts.add(Count.POSITIONS, report.fix().isPresent() ? 1 : 0);
        if (slot.miss != null) {
            counts.miss(slot.miss);
        }
        counts.add(Count.FIXES_SHED, slot.fixShed ? 1 : 0);
        Observation seen = report.observation();
        if (tap != null) {
            tap.accept(report.observation(), slot.packet);
        }
        reports.accept(new Report(seen, report.fix(), report.fix().map(fix -> tracker.update(List.of(seen), fix))));
    }

    @Override
    public void finish() {
        onEnd.run();
    }
}
