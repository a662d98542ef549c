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

    /** The heights over which the likelihood is averaged: one if the height is assumed, and otherwise three. */
    private final double[] heightsM;

    Evidence(Site site) {
        area = site.area();
        heightsM = new double[area.solvesHeight() ? 3 : 1];
        links = new PacketLikelihood(site);
    }

    void load(List<Observation> views, Fix located) {
        double sigmaM = Math.max(1e-3, located.radius95M() / Track.SIGMAS_95);
        fix = Gaussian.round(located.position().x(), located.position().y(), sigmaM * sigmaM);
        // Three points of equal weight, √1.5 standard deviations apart, have the mean and variance of the fix's height.
        double stepM = located.height95M().isPresent() ? Math.sqrt(1.5 * Height.varianceOf(located)) : 0;
        for (int i = 0; i < heightsM.length; i++) {
            double atM = located.position().z() + (i - (heightsM.length - 1) / 2.0) * stepM;
            heightsM[i] = Math.max(area.lowestM(), Math.min(area.highestM(), atM));
        }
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
        if (links.links() == 0) {
            return Math.exp(-fix.squaredMahalanobis(x, y) / 2);
        }
        double sum = 0;
        for (double heightM : heightsM) {
            sum += Math.pow(links.misfit(x, y, heightM), -links.exponent());
        }
        return sum;
    }
}
