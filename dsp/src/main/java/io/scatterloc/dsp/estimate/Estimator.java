package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.dsp.likelihood.LinkTables;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.List;

/** Turns a packet's channel responses into links. One thread uses an instance, and a result depends on its packet alone. */
public interface Estimator {
    /**
     * Returns the estimator that gives the site's locator what it needs. Links carry their likelihoods whatever the
     * locator, since radii and tracks come from those, unless the waveform has too many tones for them.
     */
    static Estimator of(Site site, Receiver receiver) {
        return switch (site.processing().locator().method().input()) {
            case RANGES_AND_ANGLES ->
                site.waveform().subcarriers() > LinkTables.MOST_TONES
                        ? new LinkEstimator(site, receiver)::estimate
                        : new PicksWithLikelihoods(site, receiver);
            case LIKELIHOODS -> new LikelihoodEstimator(site, receiver)::estimate;
        };
    }

    /** Returns a link for each transmitter that shows a path in both bands, in the site's order. */
    List<Link> estimate(PacketCfr packet);
}
