package io.scatterloc.receiver.monitor;

import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Notices packets that decode while next to none gives a position, and names the cause. One thread uses it. */
public final class PositionWatch {
    /** A stream is judged in runs of this many packets, so that a few weak ones raise no alarm. */
    private static final int LEAST_PACKETS = 20;

    private static final double LEAST_LOCATED_SHARE = 0.1;

    private final Supplier<Site> site;
    private final Counts counts;
    private final FaultLog log;
    private final Map<MissReason, Long> judged = new EnumMap<>(MissReason.class);
    private long judgedPositions;
    private boolean warned;

    public PositionWatch(Site site, Counts counts, Consumer<String> warn) {
        this(() -> site, counts, warn);
    }

    PositionWatch(Supplier<Site> site, Counts counts, Consumer<String> warn) {
        this.site = site;
        this.counts = counts;
        log = new FaultLog(warn);
    }

    /** Judges the packets since the last judgement, if there have been enough. */
    public void look() {
        judge(LEAST_PACKETS);
    }

    /** Judges the stream as a whole, however short, unless it has had its warning. */
    public void end() {
        if (!warned) {
            judged.clear();
            judgedPositions = 0;
            judge(1);
        }
    }

    private void judge(int leastPackets) {
        long positions = counts.get(Count.POSITIONS) - judgedPositions;
        long packets = positions;
        Map<MissReason, Long> missed = new EnumMap<>(MissReason.class);
        for (MissReason reason : MissReason.values()) {
            long rise = counts.missed(reason) - judged.getOrDefault(reason, 0L);
            missed.put(reason, rise);
            packets += rise;
        }
        if (packets < leastPackets) {
            return;
        }
        judgedPositions += positions;
        missed.forEach((reason, rise) -> judged.merge(reason, rise, Long::sum));
        if (positions < LEAST_LOCATED_SHARE * packets) {
            warned = true;
            MissReason commonest = Collections.max(missed.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            log.report("Packets decode, but " + (packets - positions) + " of " + packets + " gave no position ("
                    + commonest.label() + "): " + cause(commonest));
        }
    }

    private String cause(MissReason reason) {
        return SiteReview.tooFewMeasurements(site.get())
                .map(flaw -> flaw.problem() + "; " + flaw.remedy())
                .orElseGet(() -> switch (reason) {
                    case NO_MEASUREMENTS ->
                        "they have no link. Either the tags are too weak to range, or their paths do not fit the area;"
                                + " check the area, the radios' positions, the cables' delays and the calibration";
                    case TOO_FEW_MEASUREMENTS ->
                        "they have too few links. Check that every transmitter is found and reaches the tags, and that"
                                + " every receiver's packets are joined";
                    case POOR_GEOMETRY ->
                        "their links repeat each other. Check the radios' positions with 'scatterloc check'";
                    case NO_SOLUTION ->
                        "no place fits their ranges and angles. Check the radios' positions, axis_deg, facing and the"
                                + " calibration";
                });
    }
}
