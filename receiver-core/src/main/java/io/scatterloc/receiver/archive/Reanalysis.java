package io.scatterloc.receiver.archive;

import io.scatterloc.localization.Follower;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Report;
import io.scatterloc.receiver.pipeline.PacketLocator;
import io.scatterloc.receiver.pipeline.Totals;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Turns an archive's packets into reports by the same steps as a live pipeline, on the caller's thread. */
public final class Reanalysis {
    private final Site site;
    private final ArchiveCorrection correction;
    private final PacketLocator locator;
    private final Map<MissReason, Long> missed = new EnumMap<>(MissReason.class);
    private Follower follower;
    private long packets;
    private long positions;
    private double lastSeconds;
    private double signalSeconds;

    public Reanalysis(Site site, Receiver receiver, ArchiveCorrection correction) {
        this.site = site;
        this.correction = correction;
        locator = new PacketLocator(site, receiver);
        follower = new Follower(site);
    }

    /** Pools and tracks start afresh with each run, as they did live. */
    public Report report(ArchiveReader.Entry entry) {
        Observation seen = locator.measure(correction.apply(entry), entry.responses());
        if (entry.newRun()) {
            follower = new Follower(site);
        } else {
            signalSeconds += seen.startSeconds() - lastSeconds;
        }
        lastSeconds = seen.startSeconds();
        Follower.Result result = follower.next(List.of(seen), locator.locate(seen));
        packets++;
        positions += result.outcome().fix().isPresent() ? 1 : 0;
        result.outcome().miss().ifPresent(reason -> missed.merge(reason, 1L, Long::sum));
        return new Report(seen, result.outcome().fix(), result.track(), result.pooled());
    }

    /** The signal's length is that from each run's first packet to its last. */
    public Totals totals(boolean complete) {
        return new Totals(complete, signalSeconds, packets, positions, Map.copyOf(missed), Map.of(), Map.of());
    }
}
