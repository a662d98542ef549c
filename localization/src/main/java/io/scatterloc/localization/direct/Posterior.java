package io.scatterloc.localization.direct;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a tag may be, given one packet's likelihood and a prior that is even over the area and its heights. It is taken
 * on a grid, whose likeliest cells are split until the mass is spread over enough of them. The ranges alone first bound
 * each column's likelihood, and only the columns that may matter are opened. One thread uses an instance.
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
    private static final double CLOSED_MASS = 5e-4;

    /** Where columns have several cells, few of those lie in a lobe. The bound is then loose, and the share larger. */
    private static final double CLOSED_MASS_OF_SEVERAL = 0.05;

    /** At the tag's place a link's misfit is seldom above this, which is a log-likelihood of ν below its peak. */
    private static final double POOR_MISFIT = 2;

    final Cells cells;
    final FirstGrid grid;

    /** The first {@link #heldCount} of these are the indices of the cells that hold mass. */
    final int[] held;

    int heldCount;

    private final PacketLikelihood likelihood;
    private final int mostRounds;
    private final double enoughCells;

    /** The least misfit that each closed column can have. It is infinite for an open one. */
    private final double[] bounds;

    private final Shortlist shortlist;

    /** For each cell that is being split, the centres of its quarters, and with heights those of its halves. */
    private final Places parts;

    private final int partsPerCell;

    /** Whether each column of the first grid is one cell. */
    private final boolean wholeColumns;

    /** These are scratch: the columns being opened, each new cell's index in the first grid, and values for each cell. */
    private final int[] opening;

    private final int[] origins;
    private final int[] unweighed;
    private final double[] values;

    /** Every column with a bound below this is open. */
    private double openedMisfit;

    private int rounds;
    private double leastMisfit;

    /** The cells' weights are (referenceMisfit / misfit) to this power, times their share of a column. */
    private double weighedExponent;

    private double referenceMisfit;
    private double totalWeight;

    /** A place, and the share of the posterior that it stands for. */
    public record Sample(Point place, double mass) {}

    public Posterior(Site site, PacketLikelihood likelihood) {
        this.likelihood = likelihood;
        grid = new FirstGrid(site);
        wholeColumns = grid.cells.count == grid.columns;
        mostRounds = (wholeColumns ? 1 : 3) * MOST_ROUNDS;
        enoughCells = (site.area().solvesHeight() ? 2 : 1) * ENOUGH_CELLS;
        bounds = new double[grid.columns];
        cells = new Cells(grid.cells.count + 3 * SPLITS_PER_ROUND * mostRounds);
        held = new int[cells.x.length];
        shortlist = new Shortlist(SPLITS_PER_ROUND);
        opening = new int[grid.columns];
        origins = new int[held.length];
        unweighed = new int[held.length];
        values = new double[held.length];
        partsPerCell = grid.spanM > 0 ? 6 : 4;
        parts = new Places(partsPerCell * SPLITS_PER_ROUND);
    }

    /** Takes the posterior of the likelihood as it is now loaded. Returns false if no place is possible. */
    public boolean weigh() {
        cells.count = 0;
        openedMisfit = 0;
        rounds = 0;
        weighedExponent = 0;
        leastMisfit = Double.POSITIVE_INFINITY;
        Arrays.fill(bounds, 1);
        for (ReceiverView receiver : likelihood.receivers) {
            receiver.boundColumns(grid, bounds);
        }
        if (wholeColumns) {
            openUpTo(shortlist.limit(bounds, grid.columns));
        } else {
            openLikeliest();
            seekPeak();
        }
        return temper(1);
    }

    /** Returns the logarithm of the likelihood's mean over the area. */
    public double logEvidence() {
        return Math.log(totalWeight / grid.columns) - weighedExponent * Math.log(referenceMisfit);
    }

    /** Returns the cells that have at least this share of the mass. */
    public List<Sample> samples(double leastMass) {
        List<Sample> samples = new ArrayList<>();
        for (int k = 0; k < heldCount; k++) {
            int i = held[k];
            if (mass(i) >= leastMass) {
                samples.add(new Sample(new Point(cells.x[i], cells.y[i], cells.z[i]), mass(i)));
            }
        }
        return samples;
    }

    /** Returns the share of the posterior in one of the {@link #held} cells. */
    double mass(int cell) {
        return cells.weight[cell] / totalWeight;
    }

    /** Returns by how much the links' log-likelihoods at the best place fall short of their own peaks, in sum. */
    public double deficit() {
        return LinkLikelihood.TAILS * Math.log(leastMisfit);
    }

    double leastMisfit() {
        return leastMisfit;
    }

    double halfDiagonalM() {
        return Math.hypot(grid.cellX, grid.cellY) / 2;
    }

    /** Raises the likelihood to a power, and refines the cells as far as that needs. */
    public boolean temper(double power) {
        double exponent = power * likelihood.exponent();
        double negligible = Math.pow(NEGLIGIBLE, -1 / exponent);
        double closedMass = wholeColumns ? CLOSED_MASS : CLOSED_MASS_OF_SEVERAL;
        double spread = assignMass(exponent, negligible);
        if (openUpTo(
                spread > 0
                        ? referenceMisfit * Math.pow(closedMass * totalWeight, -1 / exponent)
                        : Double.POSITIVE_INFINITY)) {
            spread = assignMass(exponent, negligible);
        }
        for (; rounds < mostRounds && spread > 0 && spread < enoughCells; rounds++) {
            splitLikeliest(true);
            spread = assignMass(exponent, negligible);
        }
        return spread > 0;
    }

    /** Opens columns, roughly in the order of their bounds, until none that is closed can hold the best cell. */
    private void openLikeliest() {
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
        if (misfit <= openedMisfit) {
            return false;
        }
        openedMisfit = misfit;
        int first = cells.count;
        int columns = Shortlist.below(misfit, bounds, grid.columns, opening);
        for (int k = 0; k < columns; k++) {
            int column = opening[k];
            bounds[column] = Double.POSITIVE_INFINITY;
            int cell = grid.starts[column];
            do {
                origins[cells.count] = cell;
                cells.append(grid.cells, cell);
            } while (++cell != grid.starts[column + 1]);
        }
        for (ReceiverView receiver : likelihood.receivers) {
            if (receiver.links() > 0) {
                receiver.weighOpened(grid, origins, cells, first);
            }
        }
        return columns > 0;
    }

    /** Weighs the cells that matter, and returns the effective number that share the mass: 0 if none can. */
    private double assignMass(double exponent, double negligible) {
        double least = cells.leastMisfit();
        if (exponent != weighedExponent || referenceMisfit > least * negligible) {
            weighedExponent = exponent;
            referenceMisfit = least;
            Arrays.fill(cells.weight, 0, cells.count, -1);
        }
        heldCount = Shortlist.below(least * negligible, cells.misfit, cells.count, held);
        weighHeld();
        double sum = 0;
        double squares = 0;
        for (int k = 0; k < heldCount; k++) {
            int i = held[k];
            sum += cells.weight[i];
            squares += cells.weight[i] * cells.weight[i];
        }
        leastMisfit = least;
        totalWeight = sum;
        return sum > 0 ? sum * sum / squares : 0;
    }

    /** Works out the weights that the held cells lack, in passes that are short enough for the processor to overlap. */
    private void weighHeld() {
        int count = 0;
        for (int k = 0; k < heldCount; k++) {
            unweighed[count] = held[k];
            count += (int) (Double.doubleToRawLongBits(cells.weight[held[k]]) >>> (Long.SIZE - 1));
        }
        double scale = 1 / referenceMisfit;
        for (int k = 0; k < count; k++) {
            values[k] = cells.misfit[unweighed[k]] * scale;
        }
        Powers.raise(values, count, -weighedExponent);
        for (int k = 0; k < count; k++) {
            cells.weight[unweighed[k]] = values[k] / cells.perColumn(unweighed[k]);
        }
    }

    /** A large cell whose centre misses a sharp peak looks poor, so {@code bySize} makes each halving cost a factor. */
    private void splitLikeliest(boolean bySize) {
        for (int i = 0; i < cells.count && bySize; i++) {
            values[i] = cells.misfit[i] * cells.perColumn(i);
        }
        int found = shortlist.choose(bySize ? values : cells.misfit, cells.count);
        parts.clear();
        for (int k = 0; k < found; k++) {
            addParts(shortlist.chosen[k]);
        }
        likelihood.weigh(parts);
        for (int k = 0; k < found; k++) {
            split(shortlist.chosen[k], k * partsPerCell);
        }
    }

    private void addParts(int cell) {
        double x = cells.x[cell];
        double y = cells.y[cell];
        double z = cells.z[cell];
        double stepX = grid.cellX / (4 << cells.level[cell]);
        double stepY = grid.cellY / (4 << cells.level[cell]);
        parts.add(x - stepX, y - stepY, z);
        parts.add(x + stepX, y - stepY, z);
        parts.add(x - stepX, y + stepY, z);
        parts.add(x + stepX, y + stepY, z);
        if (grid.spanM > 0) {
            double stepZ = grid.spanM / (4 * cells.layers[cell]);
            parts.add(x, y, z - stepZ);
            parts.add(x, y, z + stepZ);
        }
    }

    /** Quarters a cell as seen from above, or halves its height if the likelihood changes more that way. */
    private void split(int cell, int firstPart) {
        int level = cells.level[cell];
        int layers = cells.layers[cell];
        double whole = cells.misfit[cell];
        double slackM = Math.min(grid.cellX, grid.cellY) / (4 << level);
        double change = 0;
        for (int part = firstPart; part < firstPart + 4; part++) {
            if (likelihood.hidden(parts.x[part], parts.y[part], slackM)) {
                parts.misfit[part] = Double.POSITIVE_INFINITY;
            }
            change += Math.abs(parts.misfit[part] - whole) / 4;
        }
        int below = firstPart + 4;
        if (grid.spanM > 0
                && (Math.abs(parts.misfit[below] - whole) + Math.abs(parts.misfit[below + 1] - whole)) / 2 > change) {
            take(below, cell, level, 2 * layers);
            take(below + 1, cells.count++, level, 2 * layers);
        } else {
            take(firstPart, cell, level + 1, layers);
            take(firstPart + 1, cells.count++, level + 1, layers);
            take(firstPart + 2, cells.count++, level + 1, layers);
            take(firstPart + 3, cells.count++, level + 1, layers);
        }
    }

    private void take(int part, int cell, int level, int layers) {
        cells.set(cell, parts.x[part], parts.y[part], parts.z[part], level, layers);
        cells.misfit[cell] = parts.misfit[part];
    }
}
