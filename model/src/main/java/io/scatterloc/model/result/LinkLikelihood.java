package io.scatterloc.model.result;

import java.util.List;

/**
 * How well each range and angle would explain one link, as a log-likelihood up to a constant.
 *
 * <p>Over angle it is exactly a short Fourier series, ℓ = c₀ + Σ (aₗ cos lφ + bₗ sin lφ) with φ the phase from one element
 * to the next and l below the number of elements. The coefficients are held at evenly spaced ranges, between which they
 * are smooth.
 */
public final class LinkLikelihood {
    /**
     * A link's log-likelihood ℓ counts as −ν · log(1 − ℓ/ν), with this ν: the same near its peak, but with long tails, so
     * that one blocked or miscalibrated link can be outvoted.
     */
    public static final double TAILS = 8;

    private final double firstRangeM;
    private final double stepsPerM;
    private final int terms;
    private final int knots;
    private final float[] coefficients;
    private final double peak;
    private final double echoShare;

    /**
     * Takes the array as its own.
     *
     * @param coefficients c₀, a₁, b₁, a₂, … for each of four or more ranges
     * @param peak the largest value over all ranges and angles
     * @param echoShare the share of the link's power that echoes on the way from the tag to the receiver are thought to have
     */
    public LinkLikelihood(
            double firstRangeM, double stepM, int elements, float[] coefficients, double peak, double echoShare) {
        this.echoShare = echoShare;
        this.firstRangeM = firstRangeM;
        stepsPerM = 1 / stepM;
        this.coefficients = coefficients;
        this.peak = peak;
        terms = 2 * elements - 1;
        knots = coefficients.length / terms;
    }

    /** 1 − ℓ/ν, of which the long-tailed likelihood is the power −ν. */
    public static double misfit(double logLikelihood) {
        return logLikelihood < 0 ? 1 - logLikelihood / TAILS : 1;
    }

    /** Writes 1, cos φ, sin φ, cos 2φ, … for {@link #at}, from {@code offset} on. */
    public static void harmonics(double phaseRadians, int elements, float[] out, int offset) {
        double stepCos = Math.cos(phaseRadians);
        double stepSin = Math.sin(phaseRadians);
        double cos = 1;
        double sin = 0;
        out[offset] = 1;
        for (int l = 1; l < elements; l++) {
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
            out[offset + 2 * l - 1] = (float) cos;
            out[offset + 2 * l] = (float) sin;
        }
    }

    /** The same function with its peak known. */
    public LinkLikelihood withPeak(double value) {
        return new LinkLikelihood(firstRangeM, 1 / stepsPerM, (terms + 1) / 2, coefficients, value, echoShare);
    }

    /**
     * The mean of one link's log-likelihoods from several packets, with a peak of 0 until {@link #withPeak} sets it. They
     * must come from one estimator, which gives a link the same ranges every time.
     */
    public static LinkLikelihood mean(List<LinkLikelihood> all) {
        LinkLikelihood first = all.get(0);
        float[] mean = new float[first.coefficients.length];
        double echoShare = 0;
        for (LinkLikelihood each : all) {
            if (each.firstRangeM != first.firstRangeM || each.coefficients.length != mean.length) {
                throw new IllegalArgumentException("the likelihoods are held at different ranges");
            }
            for (int i = 0; i < mean.length; i++) {
                mean[i] += (float) ((each.coefficients[i] - (i % each.terms == 0 ? each.peak : 0)) / all.size());
            }
            echoShare += each.echoShare / all.size();
        }
        return new LinkLikelihood(first.firstRangeM, 1 / first.stepsPerM, (first.terms + 1) / 2, mean, 0, echoShare);
    }

    /** The memory that its coefficients take. */
    public int bytes() {
        return Float.BYTES * coefficients.length;
    }

    public double firstRangeM() {
        return firstRangeM;
    }

    public double stepM() {
        return 1 / stepsPerM;
    }

    public int elements() {
        return (terms + 1) / 2;
    }

    public int knots() {
        return knots;
    }

    public double peak() {
        return peak;
    }

    /** Returns the array itself, not a copy. */
    public float[] coefficients() {
        return coefficients;
    }

    public double echoShare() {
        return echoShare;
    }

    /** Approximates {@link #at} by linear interpolation, which reads low near a sharp peak. */
    public double roughlyAt(float rangeM, float[] harmonics, int offset) {
        double position = (rangeM - firstRangeM) * stepsPerM;
        int first = Math.max(0, Math.min(knots - 2, (int) position));
        float y0 = 0;
        float y1 = 0;
        for (int i = 0, at = first * terms; i < terms; i++, at++) {
            y0 += harmonics[offset + i] * coefficients[at];
            y1 += harmonics[offset + i] * coefficients[at + terms];
        }
        return y0 - peak + (position - first) * (y1 - y0);
    }

    /** The log-likelihood less its peak, by a cubic through the four nearest ranges. Beyond the ends it is level. */
    public double at(double rangeM, float[] harmonics, int offset) {
        double position = (rangeM - firstRangeM) * stepsPerM;
        position = position < 0 ? 0 : position > knots - 1 ? knots - 1 : position;
        int first = Math.max(0, Math.min(knots - 4, (int) position - 1));
        double x = position - first;
        double y0 = 0;
        double y1 = 0;
        double y2 = 0;
        double y3 = 0;
        for (int i = 0, at = first * terms; i < terms; i++, at++) {
            double harmonic = harmonics[offset + i];
            y0 += harmonic * coefficients[at];
            y1 += harmonic * coefficients[at + terms];
            y2 += harmonic * coefficients[at + 2 * terms];
            y3 += harmonic * coefficients[at + 3 * terms];
        }
        return y0
                - peak
                + x
                        * (y1
                                - y0
                                + (x - 1)
                                        * (0.5 * (y2 - 2 * y1 + y0) + (x - 2) * (1.0 / 6) * (y3 - 3 * (y2 - y1) - y0)));
    }
}
