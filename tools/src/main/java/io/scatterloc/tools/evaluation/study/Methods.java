package io.scatterloc.tools.evaluation.study;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every estimator with every locator that can follow it, made as the receiver makes them. */
final class Methods {
    static final String DIRECT = PaperSite.spelled(LocatorSettings.Method.DIRECT);

    /** An estimator, and its locators by name. */
    record Chain(String name, Estimator estimator, Map<String, Locator> locators) {}

    private Methods() {}

    static List<Chain> all(boolean asPublished) {
        List<Chain> chains = new ArrayList<>();
        for (EstimatorSettings.Method estimator : EstimatorSettings.Method.values()) {
            Map<String, Locator> locators = new LinkedHashMap<>();
            for (LocatorSettings.Method locator : LocatorSettings.Method.values()) {
                if (locator != LocatorSettings.Method.DIRECT) {
                    locators.put(
                            PaperSite.spelled(locator), Locator.of(PaperSite.with(estimator, locator, asPublished)));
                }
            }
            Site site = PaperSite.with(estimator, LocatorSettings.Method.IRLS, asPublished);
            chains.add(new Chain(PaperSite.spelled(estimator), Estimator.of(site, PaperSite.RECEIVER), locators));
        }
        // The direct locator brings its own estimator, and has no published form.
        Site site = PaperSite.with(EstimatorSettings.DEFAULT.method(), LocatorSettings.Method.DIRECT, false);
        chains.add(new Chain(DIRECT, Estimator.of(site, PaperSite.RECEIVER), Map.of(DIRECT, Locator.of(site))));
        return chains;
    }

    static Optional<Fix> locate(Locator locator, List<Link> links) {
        return locator.locate(
                List.of(new Observation(PaperSite.RECEIVER.id(), 0, Instant.EPOCH, "0", "0", PaperSite.SNR_DB, links)));
    }
}
