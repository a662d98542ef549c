package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.List;

/** Gives the ranges and angles of one of the paper's estimators, less their learned bias, with each link's likelihood. */
final class PicksWithLikelihoods implements Estimator {
    private final List<String> transmitters;
    private final LinkEstimator picks;
    private final LikelihoodEstimator likelihoods;

    PicksWithLikelihoods(Site site, Receiver receiver) {
        transmitters = site.transmitters().stream().map(Transmitter::id).toList();
        picks = new LinkEstimator(site, receiver);
        likelihoods = new LikelihoodEstimator(site, receiver);
    }

    @Override
    public List<Link> estimate(PacketCfr packet) {
        List<Link> wholes = likelihoods.estimate(packet);
        List<Link> links = new ArrayList<>(transmitters.size());
        for (Link picked : picks.estimate(packet)) {
            int tx = transmitters.indexOf(picked.transmitter());
            double biasM = likelihoods.recognised(tx) ? packet.prior().estimatorBiasM(tx) : 0;
            // A bias never takes a range below the baseline, though the printed algorithms may start there.
            double rangeM = Math.max(Math.min(picked.rangeM(), picks.baselineM(tx)), picked.rangeM() - biasM);
            Link link = picked;
            for (Link whole : wholes) {
                link = whole.transmitter().equals(picked.transmitter()) ? whole : link;
            }
            links.add(link.reading(rangeM, picked.angleRadians()).withLobes(picked.lobes()));
        }
        return links;
    }
}
