package io.scatterloc.cli;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.pooling.Pool;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.PacketTap;
import io.scatterloc.simulator.Simulation;
import java.util.List;

/**
 * Locates every packet of the demo a second time, from the same responses and calibration: by the paper's methods if the
 * map shows {@code direct}, and otherwise by {@code direct}. Its fixes are scored, and go nowhere else.
 */
final class DemoComparison implements PacketTap {
    private final Estimator estimator;
    private final Locator locator;
    private final Pool pool;
    private final DemoScore score;

    DemoComparison(Simulation simulation, Site shown, Receiver receiver) {
        Processing settings = shown.processing();
        boolean direct = settings.locator().method() == LocatorSettings.Method.DIRECT;
        Site site = shown.withProcessing(
                settings.with(direct ? LocatorSettings.Method.IRLS : LocatorSettings.Method.DIRECT));
        estimator = Estimator.of(site, receiver);
        locator = Locator.of(site);
        pool = new Pool(site);
        score = new DemoScore(simulation, site.processing());
    }

    DemoScore score() {
        return score;
    }

    @Override
    public void accept(Observation seen, PacketCfr packet) {
        List<Observation> views = List.of(seen.measured(estimator.estimate(packet)));
        score.add(seen, pool.add(views, locator.attempt(views)).outcome().fix());
    }
}
