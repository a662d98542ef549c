package io.scatterloc.localization.tracking;

import io.scatterloc.localization.direct.PacketLikelihood;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Site;
import java.util.List;

/**
 * What one packet says about places near a track. A fix is one point, forced out of links that disagree; with a track to
 * start from, the links' likelihoods say more.
 */
final class Evidence {
    private final Area area;
    private final PacketLikelihood links;
    private Gaussian fix = Gaussian.round(0, 0, 1);
    private double heightM;

    Evidence(Site site) {
        area = site.area();
        links = new PacketLikelihood(site);
    }

    void load(List<Observation> views, Fix located) {
        double sigmaM = Math.max(1e-3, located.radius95M() / Track.SIGMAS_95);
        fix = Gaussian.round(located.position().x(), located.position().y(), sigmaM * sigmaM);
        heightM = located.position().z();
        links.load(views);
    }

    /** The fix as it stands. */
    Gaussian fix() {
        return fix;
    }

    /** The likelihood that the tag is at (x, y), up to a factor. Where no link has a likelihood, it is the fix's Gaussian. */
    double likelihood(double x, double y) {
        if (x < area.min().x()
                || x > area.max().x()
                || y < area.min().y()
                || y > area.max().y()) {
            return 0;
        }
        return links.links() == 0
                ? Math.exp(-fix.squaredMahalanobis(x, y) / 2)
                : Math.pow(links.misfit(x, y, heightM), -links.exponent());
    }
}
