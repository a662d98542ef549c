package io.scatterloc.localization.direct;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a tag may be, given one packet's likelihood and a prior that is even over the area and its heights. It is taken
 * on a grid, whose likeliest cells are split until the mass is spread over enough of them. Where columns have several
 * cells, the ranges alone first bound each column's likelihood, and only those that may matter are opened. One thread
 * uses an instance.
 */
public final class Posterior {
    /** The rounds of splitting on a grid of whole columns. Any other has three times as many, half to seek its peak. */
    private static final int MOST_ROUNDS = 6;

    /** The mass must be spread over this many cells, or twice as many with heights. */
    private static final double ENOUGH_CELLS = 12;

    private static final int SPLITS_PER_ROUND = 24;

    /** Cells with less than this share of the highest density are left out. */
    private static final double NEGLIGIBLE = 1e-4;

    /** A column stays closed if it would hold less than this share of the mass even with the best of angles. */
    private static final double CLOSED_MASS = 0.05;

    /** At the tag's place a link's misfit is seldom above this, which is a log-likelihood of ν below its peak. */
    private static final double POOR_MISFIT = 2;

    final Cells cells;
    final FirstGrid grid;

    private final PacketLikelihood likelihood;
    private final int mostRounds;
    private final double enoughCells;

    /** The least misfit that each closed column can have. It is infinite for an open one. */
    private final double[] bounds;

    private final int[] chosen = new int[SPLITS_PER_ROUND];
    private final double[] ranks = new double[SPLITS_PER_ROUND];
    private final double[] quarters = new double[4];
    private int rounds;
    private double leastMisfit;
    private double logEvidence;

    /** The cells' weights are (referenceMisfit / misfit) to this power, times their share of a column. */
    private double weighedExponent;

    private double referenceMisfit;
    private double totalWeight;

    /** A place, and the share of the posterior that it stands for. */
    public record Sample(Point place, double mass) {}

    public Posterior(Site site, PacketLikelihood likelihood) {
        this.likelihood = likelihood;
        grid = new FirstGrid(site);
        mostRounds = (grid.cells.count > grid.columns ? 3 : 1) * MOST_ROUNDS;
        enoughCells = (site.area().solvesHeight() ? 2 : 1) * ENOUGH_CELLS;
        bounds = new double[grid.columns];
        cells = new Cells(grid.cells.count + 3 * SPLITS_PER_ROUND * mostRounds);
    }

    /** Takes the posterior of the likelihood as it is now loaded. Returns false if no place is possible. */
    public boolean weigh() {
        cells.count = 0;
        rounds = 0;
        weighedExponent = 0;
        leastMisfit = Double.POSITIVE_INFINITY;
        if (grid.cells.count == grid.columns) {
            open(0, grid.columns);
        } else {
            openLikeliest();
            seekPeak();
        }
        return temper(1);
    }

    /** Returns the logarithm of the likelihood's mean over the area. */
    public double logEvidence() {
        return logEvidence;
    }

    /** Returns the cells that have at least this share of the mass. */
    public List<Sample> samples(double leastMass) {
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < cells.count; i++) {
            if (cells.mass[i] >= leastMass) {
                samples.add(new Sample(new Point(cells.x[i], cells.y[i], cells.z[i]), cells.mass[i]));
            }
        }
        return samples;
    }

    /** Returns by how much the links' log-likelihoods at the best place fall short of their own peaks, in sum. */
    public double deficit() {
        return LinkLikelihood.TAILS * Math.log(leastMisfit);
    }

    double halfDiagonalM() {
        return Math.hypot(grid.cellX, grid.cellY) / 2;
    }

    /** Raises the likelihood to a power, and refines the cells as far as that needs. */
    public boolean temper(double power) {
        double exponent = power * likelihood.exponent();
        double spread = assignMass(exponent);
        if (spread > 0 && openUpTo(referenceMisfit * Math.pow(CLOSED_MASS * totalWeight, -1 / exponent))) {
            spread = assignMass(exponent);
        }
        for (; rounds < mostRounds && spread > 0 && spread < enoughCells; rounds++) {
            splitLikeliest(true);
            spread = assignMass(exponent);
        }
        return spread > 0;
    }

    /** Opens columns, roughly in the order of their bounds, until none that is closed can hold the best cell. */
    private void openLikeliest() {
        Arrays.fill(bounds, 1);
        for (ReceiverView receiver : likelihood.receivers) {
            receiver.boundColumns(grid, bounds);
        }
        double limit = Double.POSITIVE_INFINITY;
        for (double bound : bounds) {
            limit = bound < limit ? bound : limit;
        }
        while (limit < leastMisfit) {
            limit *= 2;
            openUpTo(limit);
            leastMisfit = cells.leastMisfit();
        }
    }

    /**
     * A peak that is much sharper than the cells leaves them all looking poor, and about equally so. While the best cell
     * fits badly, the best are therefore split however the mass is spread, for as long as that helps.
     */
    private void seekPeak() {
        double poor = Math.pow(POOR_MISFIT, likelihood.links());
        for (int idle = 0; rounds < mostRounds / 2 && leastMisfit > poor && idle < 2 && cells.count > 0; rounds++) {
            double before = leastMisfit;
            splitLikeliest(false);
            leastMisfit = cells.leastMisfit();
            idle = leastMisfit * POOR_MISFIT < before ? 0 : idle + 1;
        }
    }

    /** Opens the columns whose bound is below a misfit, and returns whether there were any. */
    private boolean openUpTo(double misfit) {
        int before = cells.count;
        for (int from = 0, to = 0; from < grid.columns; from = ++to) {
            while (to < grid.columns && bounds[to] < misfit) {
                to++;
            }
            if (to > from) {
                open(from, to);
            }
        }
        return cells.count > before;
    }

    private void open(int fromColumn, int toColumn) {
        int first = cells.count;
        cells.append(grid.cells, grid.starts[fromColumn], grid.starts[toColumn]);
        Arrays.fill(bounds, fromColumn, toColumn, Double.POSITIVE_INFINITY);
        for (ReceiverView receiver : likelihood.receivers) {
            if (receiver.links() > 0) {
                receiver.weighColumns(grid, fromColumn, toColumn, cells.misfit, first);
            }
        }
    }

    /** Sets the masses to sum to 1, and returns the effective number of cells that share it: 0 if none can. */
    private double assignMass(double exponent) {
        double least = cells.leastMisfit();
        double negligible = Math.pow(NEGLIGIBLE, -1 / exponent);
        if (exponent != weighedExponent || referenceMisfit > least * negligible) {
            weighedExponent = exponent;
            referenceMisfit = least;
            Arrays.fill(cells.weight, 0, cells.count, -1);
        }
        double limit = least * negligible;
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < cells.count; i++) {
            double mass = 0;
            if (cells.misfit[i] < limit) {
                if (cells.weight[i] < 0) {
                    cells.weight[i] = Math.pow(referenceMisfit / cells.misfit[i], exponent) / cells.perColumn(i);
                }
                mass = cells.weight[i];
                sum += mass;
                squares += mass * mass;
            }
            cells.mass[i] = mass;
        }
        for (int i = 0; i < cells.count; i++) {
            cells.mass[i] /= sum;
        }
        leastMisfit = least;
        totalWeight = sum;
        logEvidence = Math.log(sum / grid.columns) - exponent * Math.log(referenceMisfit);
        return sum > 0 ? sum * sum / squares : 0;
    }

    /** A large cell whose centre misses a sharp peak looks poor, so {@code bySize} makes each halving cost a factor. */
    private void splitLikeliest(boolean bySize) {
        int found = 0;
        for (int i = 0; i < cells.count; i++) {
            double rank = bySize ? cells.misfit[i] * cells.perColumn(i) : cells.misfit[i];
            if (found < chosen.length || rank < ranks[found - 1]) {
                int place = Math.min(found, chosen.length - 1);
                for (; place > 0 && rank < ranks[place - 1]; place--) {
                    chosen[place] = chosen[place - 1];
                    ranks[place] = ranks[place - 1];
                }
                chosen[place] = i;
                ranks[place] = rank;
                found = Math.min(found + 1, chosen.length);
            }
        }
        for (int k = 0; k < found; k++) {
            split(chosen[k]);
        }
    }

    /** Quarters a cell as seen from above, or halves its height if the likelihood changes more that way. */
    private void split(int cell) {
        int level = cells.level[cell] + 1;
        int layers = cells.layers[cell];
        double x = cells.x[cell];
        double y = cells.y[cell];
        double z = cells.z[cell];
        double stepX = grid.cellX / (2 << level);
        double stepY = grid.cellY / (2 << level);
        double change = 0;
        for (int quarter = 0; quarter < 4; quarter++) {
            double atX = x + (quarter % 2 == 0 ? -stepX : stepX);
            double atY = y + (quarter < 2 ? -stepY : stepY);
            quarters[quarter] = likelihood.hidden(atX, atY, Math.min(stepX, stepY))
                    ? Double.POSITIVE_INFINITY
                    : likelihood.misfit(atX, atY, z);
            change += Math.abs(quarters[quarter] - cells.misfit[cell]) / 4;
        }
        if (grid.spanM > 0) {
            double stepZ = grid.spanM / (4 * layers);
            double below = likelihood.misfit(x, y, z - stepZ);
            double above = likelihood.misfit(x, y, z + stepZ);
            if ((Math.abs(below - cells.misfit[cell]) + Math.abs(above - cells.misfit[cell])) / 2 > change) {
                cells.set(cell, x, y, z - stepZ, level - 1, 2 * layers);
                cells.misfit[cell] = below;
                cells.set(cells.count, x, y, z + stepZ, level - 1, 2 * layers);
                cells.misfit[cells.count++] = above;
                return;
            }
        }
        for (int quarter = 0; quarter < 4; quarter++) {
            int index = quarter == 0 ? cell : cells.count++;
            cells.set(
                    index,
                    x + (quarter % 2 == 0 ? -stepX : stepX),
                    y + (quarter < 2 ? -stepY : stepY),
                    z,
                    level,
                    layers);
            cells.misfit[index] = quarters[quarter];
        }
    }
}
