package io.scatterloc.localization.tracking;

import io.scatterloc.localization.direct.PacketLikelihood;
import io.scatterloc.localization.direct.Places;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.Arrays;
import java.util.List;

/**
 * What one packet says about places near a track. A fix is one point, forced out of links that disagree; with a track to
 * start from, the links' likelihoods say more.
 */
final class Evidence {
    private final Area area;
    private final PacketLikelihood links;
    private final Places places = new Places(Quadrature.POINTS);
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

    /**
     * Writes the likelihood that the tag is at each point, up to a factor. Where no link has a likelihood, it is the fix's
     * Gaussian.
     */
    void weigh(double[] x, double[] y, double[] likelihood) {
        if (links.links() == 0) {
            Arrays.setAll(likelihood, i -> Math.exp(-fix.squaredMahalanobis(x[i], y[i]) / 2));
        } else {
            Arrays.fill(likelihood, 0);
            for (double heightM : heightsM) {
                addLevel(x, y, heightM, likelihood);
            }
        }
        Point min = area.min();
        Point max = area.max();
        for (int i = 0; i < x.length; i++) {
            if (x[i] < min.x() || x[i] > max.x() || y[i] < min.y() || y[i] > max.y()) {
                likelihood[i] = 0;
            }
        }
    }

    private void addLevel(double[] x, double[] y, double heightM, double[] likelihood) {
        places.clear();
        for (int i = 0; i < x.length; i++) {
            places.add(x[i], y[i], heightM);
        }
        links.weigh(places);
        places.addPowers(-links.exponent(), likelihood);
    }
}
