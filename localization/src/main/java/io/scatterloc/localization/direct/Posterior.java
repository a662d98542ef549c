package io.scatterloc.localization.direct;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a tag may be, given one packet's likelihood and a prior that is even over the area. It is taken on a grid, whose
 * likeliest cells are quartered until the mass is spread over enough of them. One thread uses an instance.
 */
public final class Posterior {
    /** The first grid has this many cells to a resolution cell, c / bandwidth, and at most this many in all. */
    private static final int CELLS_PER_RESOLUTION = 16;

    private static final int MOST_GRID_CELLS = 8192;
    private static final int MOST_LEVELS = 6;
    private static final int SPLITS_PER_LEVEL = 24;
    private static final double ENOUGH_CELLS = 12;

    /** Cells with less than this share of the highest density are left out. */
    private static final double NEGLIGIBLE = 1e-4;

    final Cells cells;
    final double heightM;

    private final PacketLikelihood likelihood;
    private final List<Point> grid = new ArrayList<>();
    private final double cellX;
    private final double cellY;
    private final int[] chosen = new int[SPLITS_PER_LEVEL];
    private int levels;
    private double leastMisfit;
    private double logEvidence;

    /** A place, and the share of the posterior that it stands for. */
    public record Sample(Point place, double mass) {}

    public Posterior(Site site, PacketLikelihood likelihood) {
        this.likelihood = likelihood;
        Area area = site.area();
        double width = area.max().x() - area.min().x();
        double depth = area.max().y() - area.min().y();
        double sideM = Math.max(
                site.waveform().resolutionM() / CELLS_PER_RESOLUTION, Math.sqrt(width * depth / MOST_GRID_CELLS));
        int columns = (int) Math.max(8, Math.ceil(width / sideM));
        int rows = (int) Math.max(8, Math.ceil(depth / sideM));
        cellX = width / columns;
        cellY = depth / rows;
        heightM = area.min().z();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                grid.add(new Point(
                        area.min().x() + (column + 0.5) * cellX, area.min().y() + (row + 0.5) * cellY, heightM));
            }
        }
        cells = new Cells(grid.size() + 3 * SPLITS_PER_LEVEL * MOST_LEVELS);
    }

    /** Takes the posterior of the likelihood as it is now loaded. Returns false if no place is possible. */
    public boolean weigh() {
        cells.count = grid.size();
        for (int i = 0; i < cells.count; i++) {
            cells.set(i, grid.get(i).x(), grid.get(i).y(), 0, 1);
        }
        for (ReceiverView receiver : likelihood.receivers) {
            if (receiver.links() > 0) {
                receiver.weighGrid(grid, Math.min(cellX, cellY) / 2, cells.misfit);
            }
        }
        levels = 0;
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
                samples.add(new Sample(new Point(cells.x[i], cells.y[i], heightM), cells.mass[i]));
            }
        }
        return samples;
    }

    /** Returns by how much the links' log-likelihoods at the best place fall short of their own peaks, in sum. */
    public double deficit() {
        return LinkLikelihood.TAILS * Math.log(leastMisfit);
    }

    double halfDiagonalM() {
        return Math.hypot(cellX, cellY) / 2;
    }

    /** Raises the likelihood to a power, and refines the cells as far as that needs. */
    public boolean temper(double power) {
        double exponent = power * likelihood.exponent();
        double spread = assignMass(exponent);
        for (; levels < MOST_LEVELS && spread > 0 && spread < ENOUGH_CELLS; levels++) {
            splitLikeliest();
            spread = assignMass(exponent);
        }
        return spread > 0;
    }

    /** Sets the masses to sum to 1, and returns the effective number of cells that share it: 0 if none can. */
    private double assignMass(double exponent) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < cells.count; i++) {
            least = cells.misfit[i] < least ? cells.misfit[i] : least;
        }
        double limit = least * Math.pow(NEGLIGIBLE, -1 / exponent);
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < cells.count; i++) {
            cells.mass[i] = cells.misfit[i] < limit
                    ? Math.pow(least / cells.misfit[i], exponent) / (1 << (2 * cells.level[i]))
                    : 0;
            sum += cells.mass[i];
            squares += cells.mass[i] * cells.mass[i];
        }
        for (int i = 0; i < cells.count; i++) {
            cells.mass[i] /= sum;
        }
        leastMisfit = least;
        logEvidence = Math.log(sum / grid.size()) - exponent * Math.log(least);
        return sum > 0 ? sum * sum / squares : 0;
    }

    /** A large cell whose centre misses a sharp peak looks poor, so each halving of size costs a factor in this ranking. */
    private void splitLikeliest() {
        int found = 0;
        for (int i = 0; i < cells.count; i++) {
            if (found < chosen.length || rank(i) < rank(chosen[found - 1])) {
                int place = Math.min(found, chosen.length - 1);
                for (; place > 0 && rank(i) < rank(chosen[place - 1]); place--) {
                    chosen[place] = chosen[place - 1];
                }
                chosen[place] = i;
                found = Math.min(found + 1, chosen.length);
            }
        }
        for (int k = 0; k < found; k++) {
            split(chosen[k]);
        }
    }

    private double rank(int cell) {
        return cells.misfit[cell] * (1 << (2 * cells.level[cell]));
    }

    private void split(int cell) {
        int level = cells.level[cell] + 1;
        double centreX = cells.x[cell];
        double centreY = cells.y[cell];
        for (int quarter = 0; quarter < 4; quarter++) {
            double x = centreX + (quarter % 2 == 0 ? -cellX : cellX) / (2 << level);
            double y = centreY + (quarter < 2 ? -cellY : cellY) / (2 << level);
            double misfit = likelihood.hidden(x, y, Math.min(cellX, cellY) / (2 << level))
                    ? Double.POSITIVE_INFINITY
                    : likelihood.misfit(x, y, heightM);
            cells.set(quarter == 0 ? cell : cells.count++, x, y, level, misfit);
        }
    }
}
