package io.scatterloc.benchmarks;

import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;

/** A site with another method. */
final class Settings {
    private Settings() {}

    /** With the paper's grids and thresholds, whatever the site had. */
    static Site with(Site site, EstimatorSettings.Method method) {
        Processing old = site.processing();
        return site.withProcessing(
                new Processing(old.decoder(), EstimatorSettings.DEFAULT.withMethod(method), old.locator()));
    }

    static Site with(Site site, LocatorSettings.Method method) {
        return site.withProcessing(site.processing().with(method));
    }
}
