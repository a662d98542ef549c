package io.scatterloc.model.result;

import io.scatterloc.model.site.Steering;
import org.jspecify.annotations.Nullable;

/**
 * Finds the peak of a link's likelihood: over range and angle for an even line, and by {@link FreePhasePeak} for any other
 * array. One thread uses an instance.
 */
public final class LinkPeak {
    /** The peak is sought on this many angles for each element, and then by Newton's method. */
    private static final int ANGLES_PER_ELEMENT = 4;

    private static final int MOST_STEPS = 12;

    /** Newton's method squares the error, so a step this short is the last. One of the second length is not tried. */
    private static final double LAST_STEP = 0.05;

    private static final double LEAST_STEP = 1e-3;

    /** Differences in range are taken over this share of a knot. */
    private static final double NEAR_KNOTS = 0.125;

    private final Steering steering;
    private final @Nullable FreePhasePeak free;
    private final int angles;

    /** The likelihood repeats in the sine with this period, which is the wavelength over the spacing. */
    private final double sinePeriod;

    private final float[] coarseHarmonics;
    private final float[] harmonics;
    /** The derivatives of the harmonics, and each baseline's phase, over the step between coarse angles. */
    private final float[] slopes;

    private final float[] curvatures;
    private final float[] coarseRadians;
    private double[] envelope = new double[0];
    private double best;
    private double rangeM;
    private double sine;

    public LinkPeak(Steering steering) {
        this.steering = steering;
        free = steering.array().isEvenLine() ? null : new FreePhasePeak(steering);
        angles = free == null && steering.elements() > 1 ? ANGLES_PER_ELEMENT * steering.elements() : 1;
        sinePeriod =
                angles > 1 ? 2 * Math.PI / (steering.radiansPerM() * (steering.leadM(1, 1) - steering.leadM(0, 1))) : 0;
        harmonics = new float[steering.terms()];
        slopes = new float[harmonics.length];
        curvatures = new float[harmonics.length];
        coarseRadians = new float[steering.baselines()];
        for (int to = 1; to < steering.elements(); to++) {
            for (int from = 0; from < to; from++) {
                coarseRadians[steering.baseline(from, to)] = (float) (2 * Math.PI * (to - from) / angles);
            }
        }
        coarseHarmonics = new float[angles * steering.terms()];
        for (int a = 0; a < angles; a++) {
            steering.harmonics(coarseSine(a), coarseHarmonics, a * steering.terms());
        }
    }

    /** Returns the likelihood with its peak known, and keeps that peak's range and angle. */
    public LinkLikelihood find(LinkLikelihood likelihood) {
        if (free != null) {
            double above = free.find(likelihood);
            rangeM = free.rangeM();
            return likelihood.withPeak(likelihood.peak() + above);
        }
        searchCoarsely(likelihood);
        steering.harmonics(sine, harmonics, 0);
        best = likelihood.at(rangeM, harmonics, 0);
        int steps = 0;
        while (steps < MOST_STEPS && climb(likelihood)) {
            steps++;
        }
        return likelihood.withPeak(likelihood.peak() + best);
    }

    /**
     * Takes one step of Newton's method, in units of a knot and of a coarse angle, and returns whether another may help.
     * The derivatives in the angle are exact, and those in the range are differences.
     */
    private boolean climb(LinkLikelihood likelihood) {
        for (int i = 1; i < harmonics.length; i += 2) {
            float radians = coarseRadians[i / 2];
            slopes[i] = -radians * harmonics[i + 1];
            slopes[i + 1] = radians * harmonics[i];
            curvatures[i] = -radians * radians * harmonics[i];
            curvatures[i + 1] = -radians * radians * harmonics[i + 1];
        }
        double nearM = NEAR_KNOTS * likelihood.stepM();
        double before = likelihood.at(rangeM - nearM, harmonics, 0);
        double after = likelihood.at(rangeM + nearM, harmonics, 0);
        double byRange = (after - before) / (2 * NEAR_KNOTS);
        double rangeBend = (2 * best - before - after) / (NEAR_KNOTS * NEAR_KNOTS);
        double byAngle = likelihood.at(rangeM, slopes, 0) + likelihood.peak();
        double angleBend = -(likelihood.at(rangeM, curvatures, 0) + likelihood.peak());
        double twist = (byAngle - likelihood.at(rangeM + nearM, slopes, 0) - likelihood.peak()) / NEAR_KNOTS;
        double lastM = likelihood.firstRangeM() + (likelihood.knots() - 1) * likelihood.stepM();
        double determinant = rangeBend * angleBend - twist * twist;
        boolean inside = rangeM - nearM > likelihood.firstRangeM() && rangeM + nearM < lastM;
        boolean concave = inside && rangeBend > 0 && determinant > 0;
        double knots = concave
                ? (angleBend * byRange - twist * byAngle) / determinant
                : alone(byRange, inside ? rangeBend : 0);
        double turn = concave ? (rangeBend * byAngle - twist * byRange) / determinant : alone(byAngle, angleBend);
        double size = Math.max(Math.abs(knots), Math.abs(turn));
        for (double share = Math.min(1, 1 / size); share * size > LEAST_STEP; share /= 2) {
            double trialM =
                    Math.max(likelihood.firstRangeM(), Math.min(lastM, rangeM + share * knots * likelihood.stepM()));
            double trialSine = sine + share * turn * sinePeriod / angles;
            steering.harmonics(trialSine, harmonics, 0);
            double trial = likelihood.at(trialM, harmonics, 0);
            if (trial > best) {
                best = trial;
                rangeM = trialM;
                sine = trialSine;
                return !concave || size > LAST_STEP;
            }
        }
        return false;
    }

    /** Returns the step along one axis, which is a whole unit uphill where the likelihood is not concave. */
    private static double alone(double slope, double bend) {
        return bend > Math.abs(slope) ? slope / bend : Math.signum(slope);
    }

    public double rangeM() {
        return rangeM;
    }

    /** Returns the sine of the peak's angle off broadside on an even line, and 0 for any other array. */
    public double sine() {
        return angles > 1 ? Math.max(-1, Math.min(1, Math.IEEEremainder(sine, sinePeriod))) : 0;
    }

    /**
     * Tries each coarse angle at every other knot, which is eight to a resolution cell. The knot with the highest envelope
     * comes first, since few others can then beat it.
     */
    private void searchCoarsely(LinkLikelihood likelihood) {
        envelope = envelope.length < likelihood.knots() ? new double[likelihood.knots()] : envelope;
        int top = 0;
        for (int k = 0; k < likelihood.knots(); k += 2) {
            envelope[k] = likelihood.envelopeAt(k);
            top = envelope[k] > envelope[top] ? k : top;
        }
        best = Double.NEGATIVE_INFINITY;
        rangeM = likelihood.firstRangeM();
        sine = coarseSine(0);
        tryAngles(likelihood, top);
        for (int k = 0; k < likelihood.knots(); k += 2) {
            if (k != top && envelope[k] > best) {
                tryAngles(likelihood, k);
            }
        }
    }

    private void tryAngles(LinkLikelihood likelihood, int knot) {
        float[] coefficients = likelihood.coefficients();
        int terms = harmonics.length;
        for (int a = 0; a < angles; a++) {
            float value = 0;
            for (int i = 0; i < terms; i++) {
                value += coefficients[knot * terms + i] * coarseHarmonics[a * terms + i];
            }
            if (value > best) {
                best = value;
                rangeM = likelihood.firstRangeM() + knot * likelihood.stepM();
                sine = coarseSine(a);
            }
        }
    }

    private double coarseSine(int index) {
        return sinePeriod * ((double) index / angles - 0.5);
    }
}
