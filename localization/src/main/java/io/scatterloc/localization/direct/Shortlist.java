package io.scatterloc.localization.direct;

import java.util.Arrays;

/** Finds the few cells that are most worth splitting. One thread uses an instance. */
final class Shortlist {
    /** A positive double's bits rise with it. Without this many of the lowest, they count eighths of an octave. */
    private static final int FINE_BITS = 49;

    private static final int BINS = 256;

    /** The cells' indices, best first. */
    final int[] chosen;

    private final double[] ranks;
    private final int[] counts = new int[BINS];
    private final byte[] bins;

    Shortlist(int length, int mostCells) {
        chosen = new int[length];
        ranks = new double[length];
        bins = new byte[mostCells];
    }

    /**
     * Chooses the cells of least misfit, and returns how many there are. A histogram first rules out nearly all others,
     * so that few are sorted.
     *
     * @param bySize makes each halving of a cell cost a factor, since a large one whose centre misses a sharp peak looks poor
     * @param leastMisfit is where the histogram starts. It affects only the speed
     */
    int choose(Cells cells, boolean bySize, double leastMisfit) {
        Arrays.fill(counts, 0);
        int firstBin = bin(leastMisfit);
        for (int i = 0; i < cells.count; i++) {
            int bin = Math.max(0, Math.min(BINS - 1, bin(rank(cells, i, bySize)) - firstBin));
            bins[i] = (byte) bin;
            counts[bin]++;
        }
        int lastBin = 0;
        for (int held = counts[0]; held < chosen.length && lastBin < BINS - 1; ) {
            held += counts[++lastBin];
        }
        int found = 0;
        for (int i = 0; i < cells.count; i++) {
            if (Byte.toUnsignedInt(bins[i]) <= lastBin) {
                found = insert(i, rank(cells, i, bySize), found);
            }
        }
        return found;
    }

    private int insert(int cell, double rank, int found) {
        if (found == chosen.length && !(rank < ranks[found - 1])) {
            return found;
        }
        int place = Math.min(found, chosen.length - 1);
        for (; place > 0 && rank < ranks[place - 1]; place--) {
            chosen[place] = chosen[place - 1];
            ranks[place] = ranks[place - 1];
        }
        chosen[place] = cell;
        ranks[place] = rank;
        return Math.min(found + 1, chosen.length);
    }

    private static double rank(Cells cells, int cell, boolean bySize) {
        return bySize ? cells.misfit[cell] * cells.perColumn(cell) : cells.misfit[cell];
    }

    private static int bin(double rank) {
        return (int) (Double.doubleToRawLongBits(rank) >> FINE_BITS);
    }
}
