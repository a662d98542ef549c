package io.scatterloc.model.result;

import io.scatterloc.model.site.Steering;
import org.jspecify.annotations.Nullable;

/**
 * Finds the peak of a link's likelihood: over range and angle for an even line, and by {@link FreePhasePeak} for any other
 * array. One thread uses an instance.
 */
public final class LinkPeak {
    /** The peak is sought on this many angles for each element, and then by halving steps. */
    private static final int ANGLES_PER_ELEMENT = 4;

    private static final int HALVINGS = 8;

    private final Steering steering;
    private final @Nullable FreePhasePeak free;
    private final int angles;

    /** The likelihood repeats in the sine with this period, which is the wavelength over the spacing. */
    private final double sinePeriod;

    private final float[] coarseHarmonics;
    private final float[] harmonics;
    private double rangeM;
    private double sine;

    public LinkPeak(Steering steering) {
        this.steering = steering;
        free = steering.array().isEvenLine() ? null : new FreePhasePeak(steering);
        angles = free == null && steering.elements() > 1 ? ANGLES_PER_ELEMENT * steering.elements() : 1;
        sinePeriod =
                angles > 1 ? 2 * Math.PI / (steering.radiansPerM() * (steering.leadM(1, 1) - steering.leadM(0, 1))) : 0;
        harmonics = new float[steering.terms()];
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
        double best = likelihood.at(rangeM, harmonics, 0);
        for (int halvings = 0, moves = 0; halvings < HALVINGS && moves < 8 * HALVINGS; moves++) {
            double scale = 0.5 / (1 << halvings);
            double before = best;
            for (int way = 0; way < (angles > 1 ? 4 : 2); way++) {
                double sign = way % 2 == 0 ? scale : -scale;
                double trialM = rangeM + (way < 2 ? sign * likelihood.stepM() : 0);
                double trialSine = sine + (way < 2 ? 0 : sign * sinePeriod / angles);
                if (way != 1) {
                    steering.harmonics(trialSine, harmonics, 0);
                }
                double trial = likelihood.at(trialM, harmonics, 0);
                if (trial > best) {
                    best = trial;
                    rangeM = trialM;
                    sine = trialSine;
                }
            }
            halvings += best > before ? 0 : 1;
        }
        return likelihood.withPeak(likelihood.peak() + best);
    }

    public double rangeM() {
        return rangeM;
    }

    /** Returns the sine of the peak's angle off broadside on an even line, and 0 for any other array. */
    public double sine() {
        return angles > 1 ? Math.max(-1, Math.min(1, Math.IEEEremainder(sine, sinePeriod))) : 0;
    }

    /** Tries each coarse angle at every other knot, which is eight to a resolution cell. */
    private void searchCoarsely(LinkLikelihood likelihood) {
        float[] coefficients = likelihood.coefficients();
        int terms = harmonics.length;
        int best = 0;
        float highest = Float.NEGATIVE_INFINITY;
        for (int k = 0; k < likelihood.knots(); k += 2) {
            for (int a = 0; a < angles; a++) {
                float value = 0;
                for (int i = 0; i < terms; i++) {
                    value += coefficients[k * terms + i] * coarseHarmonics[a * terms + i];
                }
                if (value > highest) {
                    highest = value;
                    best = k * angles + a;
                }
            }
        }
        int knot = best / angles;
        rangeM = likelihood.firstRangeM() + knot * likelihood.stepM();
        sine = coarseSine(best % angles);
    }

    private double coarseSine(int index) {
        return sinePeriod * ((double) index / angles - 0.5);
    }
}
