package io.scatterloc.tools.evaluation.report;

import io.scatterloc.tools.report.Table;
import java.util.List;

/**
 * The distribution of an absolute error, in constant memory. Percentiles are true to 0.5%. A case without an answer
 * ranks after every other, so a method cannot improve its percentiles by giving up.
 */
public final class Errors {
    /** The columns of {@link #cells()}. */
    public static final List<String> COLUMNS =
            List.of("cases", "missing", "median", "p90", "mean", "rms", "within_radius95");

    private static final double LEAST = 1e-4;
    private static final double LOG_STEP = Math.log(1.01);
    private static final int BINS = 2100;

    /** Bin i holds the errors nearest to LEAST · 1.01^i; the first and the last also hold all beyond them. */
    private long[] bins = new long[0];

    private long found;
    private long missing;
    private long withRadius;
    private long withinRadius;
    private double sum;
    private double sumOfSquares;

    /** An error that is not finite counts as missing. */
    public void add(double error) {
        if (!Double.isFinite(error)) {
            missing++;
            return;
        }
        if (found++ == 0) {
            bins = new long[BINS];
        }
        bins[(int) Math.max(0, Math.min(BINS - 1, bin(error)))]++;
        sum += error;
        sumOfSquares += error * error;
    }

    /** Takes the error of a fix that claims to lie within a radius. */
    public void add(double error, double radius) {
        add(error);
        withRadius++;
        withinRadius += error <= radius ? 1 : 0;
    }

    public long cases() {
        return found + missing;
    }

    public long missing() {
        return missing;
    }

    /** The least error that this share of all cases keeps to; NaN if too many are missing for that. */
    public double quantile(double share) {
        long rank = Math.max(1, (long) Math.ceil(share * cases() - 1e-9));
        for (int i = 0; i < bins.length; i++) {
            rank -= bins[i];
            if (rank <= 0) {
                return i == 0 ? 0 : LEAST * Math.exp(i * LOG_STEP);
            }
        }
        return Double.NaN;
    }

    /** The share of all cases whose error is at most this. */
    public double shareWithin(double error) {
        long within = 0;
        long last = Math.min(bins.length - 1, bin(error));
        for (int i = 0; i <= last; i++) {
            within += bins[i];
        }
        return (double) within / Math.max(1, cases());
    }

    /** The mean, the rms and the radius's coverage are over the cases with an answer. */
    public List<String> cells() {
        return List.of(
                Long.toString(cases()),
                Long.toString(missing),
                Table.number(quantile(0.5)),
                Table.number(quantile(0.9)),
                Table.number(sum / found),
                Table.number(Math.sqrt(sumOfSquares / found)),
                Table.number((double) withinRadius / withRadius));
    }

    private static long bin(double error) {
        return Math.round(Math.log(error / LEAST) / LOG_STEP);
    }
}
