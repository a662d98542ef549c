package io.scatterloc.localization.direct;

import java.util.Arrays;

/**
 * Powers and exponentials for weighing many places. Two small tables and a parabola give them several times faster than
 * {@link Math} does. The relative error is below 10⁻⁸, times the exponent's size if that is over 1.
 */
public final class Powers {
    private static final int STEP_BITS = 8;
    private static final int STEPS = 1 << STEP_BITS;
    private static final int FRACTION_BITS = 52;
    private static final int EXPONENT_BIAS = 1023;
    private static final double LN_2 = Math.log(2);
    private static final double STEPS_PER_NEPER = STEPS / LN_2;
    private static final double NEPERS_PER_STEP = LN_2 / STEPS;

    /** Up to this argument, of either sign, the exponential is a normal number. */
    private static final double MOST_NEPERS = 700;

    /** The octave from 1 to 2 is cut into even steps. These are the inverse and the logarithm of each one's middle. */
    private static final double[] INVERSES = new double[STEPS];

    private static final double[] LOGARITHMS = new double[STEPS];

    /** The bits of 2 to the power of i / {@link #STEPS}. */
    private static final long[] ROOT_BITS = new long[STEPS];

    static {
        Arrays.setAll(INVERSES, i -> 1 / (1 + (i + 0.5) / STEPS));
        Arrays.setAll(LOGARITHMS, i -> -Math.log(INVERSES[i]));
        Arrays.setAll(ROOT_BITS, i -> Double.doubleToRawLongBits(Math.exp(i * NEPERS_PER_STEP)));
    }

    private Powers() {}

    /** Raises the first values to a power. None may be negative. */
    static void raise(double[] values, int count, double exponent) {
        for (int i = 0; i < count; i++) {
            values[i] = exponent * log(values[i]);
        }
        exp(values, count);
    }

    /** Replaces the first values with their exponentials. */
    public static void exp(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = exp(values[i]);
        }
    }

    private static double exp(double nepers) {
        if (!(Math.abs(nepers) < MOST_NEPERS)) {
            return Math.exp(nepers);
        }
        int steps = (int) (nepers * STEPS_PER_NEPER);
        double rest = nepers - steps * NEPERS_PER_STEP;
        long bits = ROOT_BITS[steps & (STEPS - 1)] + ((long) (steps >> STEP_BITS) << FRACTION_BITS);
        return Double.longBitsToDouble(bits) * (1 + rest * (1 + 0.5 * rest));
    }

    private static double log(double value) {
        return value >= Double.MIN_NORMAL && value <= Double.MAX_VALUE ? logOfNormal(value) : Math.log(value);
    }

    private static double logOfNormal(double value) {
        long bits = Double.doubleToRawLongBits(value);
        int octave = (int) (bits >> FRACTION_BITS) - EXPONENT_BIAS;
        int step = (int) (bits >> (FRACTION_BITS - STEP_BITS)) & (STEPS - 1);
        double rest = Double.longBitsToDouble(bits - ((long) octave << FRACTION_BITS)) * INVERSES[step] - 1;
        return octave * LN_2 + LOGARITHMS[step] + rest * (1 - 0.5 * rest);
    }
}
