package io.scatterloc.tools.evaluation.study;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.LocatorSettings.Input;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every estimator with every locator that can follow it, made as the receiver makes them. */
final class Methods {
    static final String DIRECT = LocatorSettings.Method.DIRECT.toString();

    /** An estimator, and its locators by name. */
    record Chain(String name, Estimator estimator, Map<String, Locator> locators) {}

    private Methods() {}

    static List<Chain> all(Processing settings) {
        List<Chain> chains = new ArrayList<>();
        for (EstimatorSettings.Method estimator : EstimatorSettings.Method.values()) {
            chains.add(chain(estimator.toString(), settings.with(estimator), Input.RANGES_AND_ANGLES.locators()));
        }
        for (LocatorSettings.Method locator : Input.LIKELIHOODS.locators()) {
            chains.add(chain(locator.toString(), settings, List.of(locator)));
        }
        return chains;
    }

    private static Chain chain(String name, Processing settings, List<LocatorSettings.Method> methods) {
        Map<String, Locator> locators = new LinkedHashMap<>();
        methods.forEach(
                each -> locators.put(each.toString(), Locator.of(PaperSite.SITE.withProcessing(settings.with(each)))));
        Site site = PaperSite.SITE.withProcessing(settings.with(methods.get(0)));
        return new Chain(name, Estimator.of(site, PaperSite.RECEIVER), locators);
    }

    static Optional<Fix> locate(Locator locator, List<Link> links) {
        return locator.locate(
                List.of(new Observation(PaperSite.RECEIVER.id(), 0, Instant.EPOCH, "0", "0", PaperSite.SNR_DB, links)));
    }
}
