package io.scatterloc.tools.evaluation.study;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.dsp.estimate.LinkEstimator;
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
public final class Methods {
    static final String DIRECT = LocatorSettings.Method.DIRECT.toString();

    /**
     * An estimator, and its locators by name.
     *
     * @param alone the same estimator without the likelihoods that the receiver adds to the paper's methods for the radius
     */
    record Chain(String name, Estimator estimator, Estimator alone, Map<String, Locator> locators) {}

    private Methods() {}

    /** Returns, under each estimator's name, the site as it is set for each locator that can follow that estimator. */
    public static Map<String, List<Site>> byEstimator(Site site) {
        Map<String, List<Site>> sites = new LinkedHashMap<>();
        for (EstimatorSettings.Method estimator : EstimatorSettings.Method.values()) {
            Processing picking = site.processing().with(estimator);
            sites.put(
                    estimator.toString(),
                    Input.RANGES_AND_ANGLES.locators().stream()
                            .map(locator -> site.withProcessing(picking.with(locator)))
                            .toList());
        }
        for (LocatorSettings.Method locator : Input.LIKELIHOODS.locators()) {
            sites.put(
                    locator.toString(),
                    List.of(site.withProcessing(site.processing().with(locator))));
        }
        return sites;
    }

    static List<Chain> all(Processing settings) {
        List<Chain> chains = new ArrayList<>();
        byEstimator(PaperSite.SITE.withProcessing(settings)).forEach((name, sites) -> {
            Map<String, Locator> locators = new LinkedHashMap<>();
            sites.forEach(
                    site -> locators.put(site.processing().locator().method().toString(), Locator.of(site)));
            Estimator whole = Estimator.of(sites.get(0), PaperSite.RECEIVER);
            Estimator alone =
                    name.equals(DIRECT) ? whole : new LinkEstimator(sites.get(0), PaperSite.RECEIVER)::estimate;
            chains.add(new Chain(name, whole, alone, locators));
        });
        return chains;
    }

    static Optional<Fix> locate(Locator locator, List<Link> links) {
        return locator.locate(
                List.of(new Observation(PaperSite.RECEIVER.id(), 0, Instant.EPOCH, "0", "0", PaperSite.SNR_DB, links)));
    }
}
