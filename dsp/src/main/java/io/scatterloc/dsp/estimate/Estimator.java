package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.List;

/** Turns a packet's channel responses into links. One thread uses an instance, and a result depends on its packet alone. */
public interface Estimator {
    /** The estimator that the site's settings choose. The direct locator needs likelihoods, and so brings its own. */
    static Estimator of(Site site, Receiver receiver) {
        return site.processing().locator().method() == LocatorSettings.Method.DIRECT
                ? new LikelihoodEstimator(site, receiver)::estimate
                : new LinkEstimator(site, receiver)::estimate;
    }

    /** A link for each transmitter that shows a path in both bands, in the site's order. */
    List<Link> estimate(PacketCfr packet);
}
