package io.scatterloc.simulator;

import java.util.OptionalDouble;

/** Percentiles of any number of distances in fixed memory, true to half a percent between 0.1 mm and 10 km. */
final class ErrorHistogram {
    private static final double LEAST_M = 1e-4;
    private static final double LOG_RATIO = Math.log(1.01);
    private static final int BINS = 1853;

    private final long[] counts = new long[BINS];
    private long total;

    void add(double errorM) {
        double bin = Math.rint(Math.log(errorM / LEAST_M) / LOG_RATIO);
        counts[(int) Math.max(0, Math.min(BINS - 1, bin))]++;
        total++;
    }

    void addAll(ErrorHistogram other) {
        for (int bin = 0; bin < BINS; bin++) {
            counts[bin] += other.counts[bin];
        }
        total += other.total;
    }

    long total() {
        return total;
    }

    /** Interpolates between the two nearest ranks. */
    OptionalDouble quantile(double share) {
        if (total == 0) {
            return OptionalDouble.empty();
        }
        double rank = share * (total - 1);
        double below = ranked((long) Math.floor(rank));
        return OptionalDouble.of(below + (rank % 1) * (ranked((long) Math.ceil(rank)) - below));
    }

    private double ranked(long rank) {
        int bin = 0;
        for (long seen = counts[0]; seen <= rank; seen += counts[bin]) {
            bin++;
        }
        return LEAST_M * Math.exp(bin * LOG_RATIO);
    }
}
