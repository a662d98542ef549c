package io.scatterloc.localization.learning;

import io.scatterloc.localization.direct.Posterior;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the channels' phases with no guess, once ranges alone have placed the spots roughly. At each likely place, every
 * pair of elements shows the phase of the direct path between them. With the place's own steering undone, what is left
 * is the same for all spots, and is the channels'.
 */
final class PhaseStart {
    private static final int SWEEPS = 10;

    private final Steering stated;
    private final int elements;
    private final List<Point> places = new ArrayList<>();

    /** For each place, its mass times the pairs' coefficients, laid out as harmonics are. */
    private final List<double[]> pairs = new ArrayList<>();

    /** The phases for one trim of the array, and how strongly the spots agree on them. */
    record Trial(ArrayTrim trim, List<Double> phaseRadians, double agreement) {}

    PhaseStart(Site site, Receiver receiver, List<Spot> spots, Marginal.Value rough, double[] biasM) {
        elements = receiver.array().elements();
        stated = new Steering(receiver, site.backscatterHz()).pairwise();
        for (int i = 0; i < spots.size(); i++) {
            for (Posterior.Sample sample : rough.places().get(i)) {
                double[] sum = new double[stated.terms()];
                Point place = sample.place();
                spots.get(i).links().forEach((tx, link) -> {
                    double rangeM = place.distanceTo(site.transmitters().get(tx).position())
                            + place.distanceTo(receiver.position());
                    addPairs(link, rangeM + biasM[tx], sample.mass(), sum);
                });
                places.add(place);
                pairs.add(sum);
            }
        }
    }

    Trial with(ArrayTrim trim) {
        Steering steering = stated.trimmed(trim);
        float[] harmonics = new float[stated.terms()];
        double[] left = new double[harmonics.length];
        for (int i = 0; i < places.size(); i++) {
            steering.harmonics(
                    places.get(i).x(), places.get(i).y(), places.get(i).z(), harmonics, 0);
            double[] seen = pairs.get(i);
            for (int re = 1; re < left.length; re += 2) {
                left[re] += seen[re] * harmonics[re] + seen[re + 1] * harmonics[re + 1];
                left[re + 1] += seen[re + 1] * harmonics[re] - seen[re] * harmonics[re + 1];
            }
        }
        double[] radians = new double[elements];
        double agreement = 0;
        // Each element in turn takes the phase that suits its pairs best. The first sweep uses only those before it.
        for (int i = 0; i < SWEEPS * elements; i++) {
            int m = i % elements;
            double re = 0;
            double im = 0;
            for (int k = 0; k < Math.min(i, elements); k++) {
                if (k != m) {
                    int at = 1 + 2 * stated.baseline(Math.min(k, m), Math.max(k, m));
                    double pairIm = k < m ? left[at + 1] : -left[at + 1];
                    re += left[at] * Math.cos(radians[k]) - pairIm * Math.sin(radians[k]);
                    im += left[at] * Math.sin(radians[k]) + pairIm * Math.cos(radians[k]);
                }
            }
            radians[m] = Math.atan2(im, re);
            agreement = (m == 0 ? 0 : agreement) + Math.hypot(re, im);
        }
        for (int m = elements - 1; m >= 0; m--) {
            radians[m] = Math.IEEEremainder(radians[m] - radians[0], 2 * Math.PI);
        }
        return new Trial(trim, Arrays.stream(radians).boxed().toList(), agreement);
    }

    /** Each link is scaled to the same size, so that one clean link cannot outvote the rest. */
    private static void addPairs(LinkLikelihood link, double rangeM, double mass, double[] sum) {
        long knot = Math.max(0, Math.min(link.knots() - 1L, Math.round((rangeM - link.firstRangeM()) / link.stepM())));
        float[] coefficients = link.coefficients();
        int first = (int) knot * sum.length;
        double squares = Double.MIN_NORMAL;
        for (int i = 1; i < sum.length; i++) {
            squares += (double) coefficients[first + i] * coefficients[first + i];
        }
        for (int i = 1; i < sum.length; i++) {
            sum[i] += mass * coefficients[first + i] / Math.sqrt(squares);
        }
    }
}
