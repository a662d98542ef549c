package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.List;

/** Turns a packet's channel responses into links. One thread uses an instance, and a result depends on its packet alone. */
public interface Estimator {
    /** Returns the estimator that gives the site's locator what it needs. */
    static Estimator of(Site site, Receiver receiver) {
        return switch (site.processing().locator().method().input()) {
            case RANGES_AND_ANGLES -> new LinkEstimator(site, receiver)::estimate;
            case LIKELIHOODS -> new LikelihoodEstimator(site, receiver)::estimate;
        };
    }

    /** A link for each transmitter that shows a path in both bands, in the site's order. */
    List<Link> estimate(PacketCfr packet);
}
