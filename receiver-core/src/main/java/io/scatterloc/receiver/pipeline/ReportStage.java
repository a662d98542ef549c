package io.scatterloc.receiver.pipeline;

import io.scatterloc.outputs.Report;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.Objects;
import java.util.function.Consumer;

/** The last stage. It sees the workers' reports in the packets' order, and hands them on. */
final class ReportStage implements Stage<PacketSlot> {
    private final Consumer<Report> reports;
    private final Counts counts;
    private final Runnable onEnd;

    ReportStage(Consumer<Report> reports, Counts counts, Runnable onEnd) {
        this.reports = reports;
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
        counts.add(Count.FIXES_SHED, slot.fixShed ? 1 : 0);
        reports.accept(report);
    }

    @Override
    public void finish() {
        onEnd.run();
    }
}
