package io.scatterloc.dsp.calibration;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The medians and the rounding that calibration uses. */
public final class Statistics {
    private Statistics() {}

    /** Of the values that are numbers; NaN if none is. */
    public static <T> double median(Collection<T> items, ToDoubleFunction<T> value) {
        double[] sorted = items.stream()
                .mapToDouble(value)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** To the four places that a calibration keeps, which is far finer than any term is known. */
    static double round(double value) {
        return Math.rint(value * 1e4) / 1e4 + 0.0;
    }

    static List<Double> rounded(double[] values, double scale) {
        return Arrays.stream(values).mapToObj(value -> round(value * scale)).toList();
    }
}
