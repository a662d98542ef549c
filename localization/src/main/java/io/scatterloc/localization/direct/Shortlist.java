package io.scatterloc.localization.direct;

import java.util.Arrays;

/** Finds the few least of many ranks, which are all 1 or more, without sorting the others. One thread uses an instance. */
final class Shortlist {
    /** A positive double's bits rise with it. Without this many of the lowest, they count eighths of an octave. */
    private static final int FINE_BITS = 49;

    private static final int FIRST_BIN = bin(1);
    private static final int BINS = 512;

    /** The indices of the ranks that were chosen, least first. */
    final int[] chosen;

    private final double[] chosenRanks;
    private final int[] counts = new int[BINS];

    Shortlist(int length) {
        chosen = new int[length];
        chosenRanks = new double[length];
    }

    /** Returns a limit below which there are enough ranks to fill the list, and seldom many more. It may be infinite. */
    double limit(double[] ranks, int count) {
        Arrays.fill(counts, 0);
        for (int i = 0; i < count; i++) {
            counts[Math.max(0, Math.min(BINS - 1, bin(ranks[i]) - FIRST_BIN))]++;
        }
        for (int bin = 0, below = 0; bin < BINS - 1; bin++) {
            below += counts[bin];
            if (below >= chosen.length) {
                return Double.longBitsToDouble((long) (FIRST_BIN + bin + 1) << FINE_BITS);
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Fills the list as far as there are ranks, and returns how far that is. */
    int choose(double[] ranks, int count) {
        double limit = limit(ranks, count);
        int found = 0;
        for (int i = 0; i < count; i++) {
            if (ranks[i] <= limit && (found < chosen.length || ranks[i] < chosenRanks[found - 1])) {
                insert(i, ranks[i], Math.min(found, chosen.length - 1));
                found = Math.min(found + 1, chosen.length);
            }
        }
        return found;
    }

    /** Writes the indices of the values that are below a limit, and returns how many there are. All must be positive. */
    static int below(double limit, double[] values, int count, int[] indices) {
        // Comparing the bits by subtraction needs no branch, which would be mispredicted often.
        long limitBits = Double.doubleToRawLongBits(limit);
        int found = 0;
        for (int i = 0; i < count; i++) {
            indices[found] = i;
            found += (int) ((Double.doubleToRawLongBits(values[i]) - limitBits) >>> (Long.SIZE - 1));
        }
        return found;
    }

    private void insert(int index, double rank, int last) {
        int place = last;
        for (; place > 0 && rank < chosenRanks[place - 1]; place--) {
            chosen[place] = chosen[place - 1];
            chosenRanks[place] = chosenRanks[place - 1];
        }
        chosen[place] = index;
        chosenRanks[place] = rank;
    }

    private static int bin(double rank) {
        return (int) (Double.doubleToRawLongBits(rank) >> FINE_BITS);
    }
}
