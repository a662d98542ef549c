package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.DelayRemover;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.Positioner;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.site.Site;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the packet ring's stages work by, from one reload to the next. The decoder gives each packet the tuning that is
 * in force, so a packet is corrected, located, numbered and archived under one set of settings. All that takes long to
 * build is built here, on the caller's thread.
 */
public final class Tuning {
    final PipelinePlan plan;
    final List<Tools> tools;
    final RecentFixes recent;

    /** One locating worker's own. */
    record Tools(DelayRemover delays, Estimator estimator, Locator locator) {}

    private Tuning(PipelinePlan plan, List<Tools> tools, RecentFixes recent) {
        this.plan = plan;
        this.tools = tools;
        this.recent = recent;
    }

    static Tuning of(PipelinePlan plan) {
        return new Tuning(plan, toolsFor(plan), new RecentFixes(silence(plan)));
    }

    public PipelinePlan plan() {
        return plan;
    }

    /** Returns the tuning for a plan with the same signal and rings. It keeps whatever the plan leaves as it was. */
    public Tuning next(PipelinePlan other) {
        return new Tuning(
                other,
                other.site().equals(plan.site()) ? tools : toolsFor(other),
                silence(other).equals(silence(plan)) ? recent : new RecentFixes(silence(other)));
    }

    private static List<Tools> toolsFor(PipelinePlan plan) {
        Site site = plan.site();
        Positioner positioner = new Positioner(site, plan.services());
        return Stream.generate(() ->
                        new Tools(new DelayRemover(site), Estimator.of(site, plan.receiver()), positioner.newLocator()))
                .limit(plan.workers())
                .toList();
    }

    private static Duration silence(PipelinePlan plan) {
        return plan.services().events().silence();
    }
}
