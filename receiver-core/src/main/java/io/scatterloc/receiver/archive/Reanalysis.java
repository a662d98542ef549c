package io.scatterloc.receiver.archive;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.HeapTags;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Totals;
import java.util.List;
import java.util.Map;

/** Turns an archive's packets into reports by the same steps as a live pipeline, on the caller's thread. */
public final class Reanalysis {
    private final Site site;
    private final ArchiveCorrection correction;
    private final Estimator estimator;
    private final Locator locator;
    private final Counts counts = new Counts();
    private HeapTags tags;
    private double lastSeconds;
    private double signalSeconds;

    public Reanalysis(Site site, Receiver receiver, ArchiveCorrection correction) {
        this.site = site;
        this.correction = correction;
        estimator = Estimator.of(site, receiver);
        locator = Locator.of(site);
        tags = new HeapTags(site, Services.DEFAULT);
    }

    /** Pools and tracks start afresh with each run, as they did live. */
    public Report report(ArchiveReader.Entry entry) {
        Observation seen = correction.apply(entry).measured(estimator.estimate(entry.responses()));
        if (entry.newRun()) {
            tags = new HeapTags(site, Services.DEFAULT);
        } else {
            signalSeconds += seen.startSeconds() - lastSeconds;
        }
        lastSeconds = seen.startSeconds();
        tags.expire(System.nanoTime(), event -> {});
        Report report = tags.follow(List.of(seen), locator.attempt(List.of(seen)), System.nanoTime());
        counts.add(report);
        return report;
    }

    /** The signal's length is that from each run's first packet to its last. */
    public Totals totals(boolean complete) {
        return new Totals(complete, signalSeconds, counts, Map.of());
    }
}
