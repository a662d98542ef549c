package io.scatterloc.localization.learning;

import io.scatterloc.localization.direct.Posterior;
import io.scatterloc.model.calibration.PairPhases;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the channels' phases with no guess, once ranges alone have placed the spots roughly. At each likely place, every
 * pair of elements shows the phase of the direct path between them. With the place's own steering undone, what is left
 * is the same for all spots, and is the channels'.
 */
final class PhaseStart {
    /** A step of the axis changes the phase across the whole array by at most this, so that no step misses the peak. */
    private static final double STEP_PHASE_RADIANS = 1;

    private static final double MOST_STEP_RADIANS = Math.toRadians(5);

    private final Point centre;
    private final double frequencyHz;
    private final int elements;
    private final List<Point> places = new ArrayList<>();

    /** For each place, its mass times the pairs' coefficients, laid out as harmonics are. */
    private final List<double[]> pairs = new ArrayList<>();

    /** The phases for one trim of the array, and how strongly the spots agree on them. */
    record Trial(ArrayTrim trim, List<Double> phaseRadians, double agreement) {}

    PhaseStart(Site site, Receiver receiver, List<Spot> spots, Marginal.Value rough, double[] biasM) {
        elements = receiver.array().elements();
        centre = receiver.position();
        frequencyHz = site.backscatterHz();
        for (int i = 0; i < spots.size(); i++) {
            for (Posterior.Sample sample : rough.places().get(i)) {
                double[] sum = new double[1 + 2 * Signature.pairs(elements)];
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

    /** Returns the best of the turns that are evenly spaced up to {@code reachRadians} each way. */
    Trial bestWithin(AntennaArray array, double reachRadians) {
        double stepRadians = Math.min(
                MOST_STEP_RADIANS,
                STEP_PHASE_RADIANS / (new Steering(centre, array, frequencyHz).radiansPerM() * array.apertureM()));
        int steps = (int) Math.round(reachRadians / stepRadians);
        return IntStream.rangeClosed(-steps, steps)
                .mapToObj(step -> with(array, new ArrayTrim(step * stepRadians, 0)))
                .max(Comparator.comparingDouble(Trial::agreement))
                .orElseThrow();
    }

    Trial with(AntennaArray array, ArrayTrim trim) {
        Steering steering = new Steering(centre, array, frequencyHz).pairwise().trimmed(trim);
        float[] harmonics = new float[steering.terms()];
        PairPhases left = new PairPhases(elements);
        for (int i = 0; i < places.size(); i++) {
            steering.harmonics(
                    places.get(i).x(), places.get(i).y(), places.get(i).z(), harmonics, 0);
            double[] seen = pairs.get(i);
            for (int re = 1; re < seen.length; re += 2) {
                left.add(
                        re / 2,
                        seen[re] * harmonics[re] + seen[re + 1] * harmonics[re + 1],
                        seen[re + 1] * harmonics[re] - seen[re] * harmonics[re + 1]);
            }
        }
        PairPhases.Fit fit = left.solve();
        return new Trial(trim, fit.radians(), fit.agreement());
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
