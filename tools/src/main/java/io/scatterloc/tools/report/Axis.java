package io.scatterloc.tools.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The span of one axis of a {@link Plot}, and its grid lines. */
record Axis(double low, double high, List<Tick> ticks) {
    private static final int MOST_STEPS = 8;
    private static final double MARGIN_SHARE = 0.03;

    /** A tick with an empty label is a minor one. */
    record Tick(double value, String label) {
        String colour() {
            return label.isEmpty() ? "#f0f0f0" : "#d4d4d4";
        }
    }

    /** Holds the values with a small margin, and has a tick at every 1, 2 or 5 times a power of ten. */
    static Axis around(DoubleSummaryStatistics values) {
        double margin = values.getMax() > values.getMin() ? MARGIN_SHARE * (values.getMax() - values.getMin()) : 1;
        double low = values.getCount() == 0 ? 0 : values.getMin() - margin;
        double high = values.getCount() == 0 ? 1 : values.getMax() + margin;
        double least = (high - low) / MOST_STEPS;
        if (!Double.isFinite(least) || least == 0) {
            return new Axis(low, high, List.of());
        }
        int decade = (int) Math.floor(Math.log10(least));
        int digit = IntStream.of(1, 2, 5)
                .filter(each -> each * Math.pow(10, decade) >= least)
                .findFirst()
                .orElse(10);
        double step = digit * Math.pow(10, decade);
        return new Axis(
                low,
                high,
                LongStream.rangeClosed((long) Math.ceil(low / step), (long) Math.floor(high / step))
                        .mapToObj(n -> new Tick(n * step, decimal(n * digit, decade)))
                        .toList());
    }

    /** A logarithmic axis from 10^first to 10^last. Its coordinate is the logarithm to base 10. */
    static Axis decades(int first, int last) {
        List<Tick> ticks = new ArrayList<>();
        for (int decade = first; decade <= last; decade++) {
            for (int digit = 1; digit <= (decade < last ? 9 : 1); digit++) {
                ticks.add(new Tick(decade + Math.log10(digit), digit == 1 ? decimal(1, decade) : ""));
            }
        }
        return new Axis(first, last, ticks);
    }

    /** Shares from 0 to 1, labelled in per cent. */
    static Axis shares() {
        return new Axis(
                0,
                1,
                IntStream.of(0, 25, 50, 75, 100)
                        .mapToObj(percent -> new Tick(percent / 100.0, percent + "%"))
                        .toList());
    }

    /** How far along the axis a value lies, from 0 to 1. */
    double share(double value) {
        return (value - low) / (high - low);
    }

    private static String decimal(long digits, int decade) {
        return BigDecimal.valueOf(digits, -decade).stripTrailingZeros().toPlainString();
    }
}
