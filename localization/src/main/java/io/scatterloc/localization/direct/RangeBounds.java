package io.scatterloc.localization.direct;

import io.scatterloc.model.result.LinkLikelihood;
import java.util.Arrays;

/**
 * The least misfit that one link's range allows in each column of the first grid, whatever the angle. A column spans a
 * run of the link's knots. The least misfit of every run is tabulated for each packet, so that a column costs one look-up.
 */
final class RangeBounds {
    private final float[] shortestM;
    private final float[] longestM;

    /** For each column, where its run stands in {@link #runs}. It holds for as long as links have these knots. */
    private final int[] slots;

    private double firstM = Double.NaN;
    private double stepM;
    private int knots;

    /** The least misfit of the run from knot k to knot k + n stands at n times the number of knots, plus k. */
    private double[] runs = new double[0];

    /** Takes the link's range by way of each of the grid's cells. */
    RangeBounds(FirstGrid grid, float[] rangeM) {
        shortestM = new float[grid.columns];
        longestM = new float[grid.columns];
        slots = new int[grid.columns];
        Arrays.fill(shortestM, Float.POSITIVE_INFINITY);
        for (int column = 0; column < grid.columns; column++) {
            for (int cell = grid.starts[column]; cell < grid.starts[column + 1]; cell++) {
                shortestM[column] = Math.min(shortestM[column], rangeM[cell]);
                longestM[column] = Math.max(longestM[column], rangeM[cell]);
            }
        }
    }

    /** Multiplies each column's bound by that of a link which reads {@code biasM} long. */
    void multiply(LinkLikelihood link, double biasM, double[] bounds) {
        if (link.firstRangeM() - biasM != firstM || link.stepM() != stepM || link.knots() != knots) {
            place(link.firstRangeM() - biasM, link.stepM(), link.knots());
        }
        for (int knot = 0; knot < knots; knot++) {
            runs[knot] = LinkLikelihood.misfit(link.envelopeAt(knot) - link.peak());
        }
        for (int row = knots; row < runs.length; row += knots) {
            for (int at = row; at < row + knots - 1; at++) {
                runs[at] = Math.min(runs[at - knots], runs[at - knots + 1]);
            }
        }
        for (int column = 0; column < slots.length; column++) {
            bounds[column] *= runs[slots[column]];
        }
    }

    private void place(double otherFirstM, double otherStepM, int otherKnots) {
        knots = otherKnots;
        firstM = otherFirstM;
        stepM = otherStepM;
        int longest = 0;
        for (int column = 0; column < slots.length; column++) {
            int from = Math.max(0, Math.min(knots - 1, (int) ((shortestM[column] - firstM) / stepM)));
            int to = Math.max(from, Math.min(knots - 2, (int) ((longestM[column] - firstM) / stepM)) + 1);
            slots[column] = (to - from) * knots + from;
            longest = Math.max(longest, to - from);
        }
        runs = runs.length == (longest + 1) * knots ? runs : new double[(longest + 1) * knots];
    }
}
