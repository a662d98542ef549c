package io.scatterloc.tools.inspection.capture;

import io.scatterloc.dsp.frontend.SignalStatus;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Small sums and spellings that every step needs. */
public final class Numbers {
    private Numbers() {}

    /** The value that this share of them lies under; 0 if there are none. */
    public static double quantile(DoubleStream values, double share) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[Math.min(sorted.length - 1, (int) (share * sorted.length))];
    }

    public static double median(DoubleStream values) {
        return quantile(values, 0.5);
    }

    /** Returns the slope of the least-squares line through the points (x[i], y[i]). */
    public static double slope(double[] x, double[] y) {
        double meanX = Arrays.stream(x).average().orElseThrow();
        double covariance = IntStream.range(0, x.length)
                .mapToDouble(i -> (x[i] - meanX) * y[i])
                .sum();
        return covariance
                / Arrays.stream(x).map(each -> Math.pow(each - meanX, 2)).sum();
    }

    /** No lower than the level that the receiver gives a silent channel. */
    public static double decibels(double ratio) {
        return Math.max(SignalStatus.SILENT_DBFS, 10 * Math.log10(ratio));
    }

    /** The number with the fewest digits that lies within this share of the value. */
    public static double roundest(double value, double tolerance) {
        for (int digits = 1; ; digits++) {
            double rounded =
                    BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue();
            if (Math.abs(rounded - value) <= tolerance * Math.abs(value)) {
                return rounded;
            }
        }
    }

    /** Without exponent or trailing zeros. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(12))
                .stripTrailingZeros()
                .toPlainString();
    }

    public static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
