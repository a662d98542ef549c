package io.scatterloc.model.result;

import io.scatterloc.model.site.Steering;
import java.util.List;

/**
 * How well each range and angle would explain one link, as a log-likelihood up to a constant.
 *
 * <p>Over direction it is exactly a short series, ℓ = c₀ + Σ (aₗ cos φₗ + bₗ sin φₗ), with φₗ the phase across baseline
 * l of the array's {@link Steering}. The coefficients are held at evenly spaced ranges, between which they are smooth.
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

    /**
     * Takes the array as its own.
     *
     * @param coefficients the {@code terms} values c₀, a₁, b₁, a₂, … for each of four or more ranges
     * @param peak the largest value over all ranges and directions
     */
    public LinkLikelihood(double firstRangeM, double stepM, int terms, float[] coefficients, double peak) {
        this.firstRangeM = firstRangeM;
        stepsPerM = 1 / stepM;
        this.coefficients = coefficients;
        this.peak = peak;
        this.terms = terms;
        knots = coefficients.length / terms;
    }

    /** 1 − ℓ/ν, of which the long-tailed likelihood is the power −ν. */
    public static double misfit(double logLikelihood) {
        return logLikelihood < 0 ? 1 - logLikelihood / TAILS : 1;
    }

    /**
     * Returns the most that the link could give at each range if every baseline had a phase of its own. It says what
     * is known of the range while the channels' phases are not.
     */
    public LinkLikelihood envelope() {
        float[] most = new float[knots];
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < knots; k++) {
            double sum = envelopeAt(k);
            most[k] = (float) sum;
            highest = Math.max(highest, sum);
        }
        return new LinkLikelihood(firstRangeM, stepM(), 1, most, highest);
    }

    /** Returns the {@link #envelope} at one knot, with the peak not taken off. */
    public double envelopeAt(int knot) {
        int at = knot * terms;
        int end = at + terms - 1;
        double sum = coefficients[at];
        if (terms > 6) {
            sum += amplitude(at + 5) + amplitude(at + 1) + amplitude(at + 3);
            at += 6;
        }
        for (; at < end; at += 2) {
            sum += amplitude(at + 1);
        }
        return sum;
    }

    private double amplitude(int at) {
        return (float) Math.sqrt(coefficients[at] * coefficients[at] + coefficients[at + 1] * coefficients[at + 1]);
    }

    /** Writes the series' coefficients at a range, by the same cubic as {@link #at}. */
    public void seriesAt(double rangeM, float[] out) {
        double position = Math.max(0, Math.min(knots - 1, (rangeM - firstRangeM) * stepsPerM));
        int first = Math.max(0, Math.min(knots - 4, (int) position - 1));
        for (int i = 0, at = first * terms; i < terms; i++, at++) {
            out[i] = (float) cubic(
                    position - first,
                    coefficients[at],
                    coefficients[at + terms],
                    coefficients[at + 2 * terms],
                    coefficients[at + 3 * terms]);
        }
    }

    /** The same function with its peak known. */
    public LinkLikelihood withPeak(double value) {
        return new LinkLikelihood(firstRangeM, stepM(), terms, coefficients, value);
    }

    /**
     * The mean of one link's log-likelihoods from several packets, with a peak of 0 until {@link #withPeak} sets it. They
     * must come from one estimator, which gives a link the same ranges every time.
     */
    public static LinkLikelihood mean(List<LinkLikelihood> all) {
        LinkLikelihood first = all.get(0);
        float[] mean = new float[first.coefficients.length];

        for (LinkLikelihood each : all) {
            if (each.firstRangeM != first.firstRangeM || each.coefficients.length != mean.length) {
                throw new IllegalArgumentException("the likelihoods are held at different ranges");
            }
            for (int i = 0; i < mean.length; i++) {
                mean[i] += (float) ((each.coefficients[i] - (i % each.terms == 0 ? each.peak : 0)) / all.size());
            }
        }
        return new LinkLikelihood(first.firstRangeM, first.stepM(), first.terms, mean, 0);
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

    public int terms() {
        return terms;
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

    /**
     * Multiplies each of the first places' misfits by this link's, as {@link #at} gives it but in single precision. The
     * work is cut into passes with short chains of dependence, so that the processor overlaps many places.
     *
     * @param rangeM is overwritten
     * @param harmonics of one place after the other, {@code stride} apart
     * @param firsts is scratch
     */
    public void weigh(double[] rangeM, float[] harmonics, int stride, int count, int[] firsts, double[] misfits) {
        int last = knots - 1;
        for (int i = 0; i < count; i++) {
            double position = (rangeM[i] - firstRangeM) * stepsPerM;
            position = position < 0 ? 0 : position > last ? last : position;
            int first = Math.max(0, Math.min(last - 3, (int) position - 1));
            firsts[i] = first * terms;
            rangeM[i] = position - first;
        }
        interpolate(firsts, harmonics, stride, count, rangeM);
        for (int i = 0; i < count; i++) {
            misfits[i] *= misfit(rangeM[i]);
        }
    }

    /** Replaces each place's position past its first knot with its log-likelihood, by Lagrange's form of the cubic. */
    private void interpolate(int[] firsts, float[] harmonics, int stride, int count, double[] values) {
        float top = (float) peak;
        for (int i = 0; i < count; i++) {
            int at = firsts[i];
            float y0 = series(at, harmonics, i * stride) - top;
            float y1 = series(at + terms, harmonics, i * stride) - top;
            float y2 = series(at + 2 * terms, harmonics, i * stride) - top;
            float y3 = series(at + 3 * terms, harmonics, i * stride) - top;
            float x = (float) values[i];
            values[i] = (x - 1) * (x - 2) * (1f / 6) * (x * y3 - (x - 3) * y0)
                    + x * (x - 3) * 0.5f * ((x - 2) * y1 - (x - 1) * y2);
        }
    }

    /**
     * Does the same for some of many places by linear interpolation, which reads low near a sharp peak.
     *
     * @param biasM is added to each range
     * @param places from {@code from} to {@code to}, the index of the place that each misfit belongs to
     */
    public void weighRoughly(
            float[] rangeM,
            double biasM,
            float[] harmonics,
            int stride,
            int[] places,
            int from,
            int to,
            double[] misfits) {
        float originM = (float) (firstRangeM - biasM);
        float knotsPerM = (float) stepsPerM;
        for (int i = from; i < to; i++) {
            float position = (rangeM[places[i]] - originM) * knotsPerM;
            int first = Math.max(0, Math.min(knots - 2, (int) position));
            float y0 = series(first * terms, harmonics, places[i] * stride);
            float y1 = series(first * terms + terms, harmonics, places[i] * stride);
            misfits[i] *= misfit(y0 + (position - first) * (y1 - y0) - peak);
        }
    }

    /** Sums one knot's series. A loop this short costs more than its work, so the first six baselines are written out. */
    private float series(int at, float[] harmonics, int offset) {
        float sum = coefficients[at];
        int done = 1;
        if (terms > 6) {
            sum += sixTerms(coefficients, at, harmonics, offset);
            done = 7;
        }
        return done == terms ? sum : sum + laterTerms(done, at, harmonics, offset);
    }

    private float laterTerms(int from, int at, float[] harmonics, int offset) {
        float sum = 0;
        int done = from;
        if (terms > 12) {
            sum = sixTerms(coefficients, at + 6, harmonics, offset + 6);
            done = 13;
        }
        for (; done < terms; done++) {
            sum += coefficients[at + done] * harmonics[offset + done];
        }
        return sum;
    }

    /** Sums the products of the six values that follow each index. */
    private static float sixTerms(float[] c, int i, float[] h, int j) {
        return (c[i + 6] * h[j + 6] + c[i + 1] * h[j + 1])
                + (c[i + 2] * h[j + 2] + c[i + 3] * h[j + 3])
                + (c[i + 4] * h[j + 4] + c[i + 5] * h[j + 5]);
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
        return cubic(x, y0, y1, y2, y3) - peak;
    }

    /** Newton's form of the cubic through four values at 0, 1, 2 and 3. */
    private static double cubic(double x, double y0, double y1, double y2, double y3) {
        return y0
                + x
                        * (y1
                                - y0
                                + (x - 1)
                                        * (0.5 * (y2 - 2 * y1 + y0) + (x - 2) * (1.0 / 6) * (y3 - 3 * (y2 - y1) - y0)));
    }
}
