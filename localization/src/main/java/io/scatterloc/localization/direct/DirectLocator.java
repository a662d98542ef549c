package io.scatterloc.localization.direct;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Locates a tag from its links' whole likelihoods, with no range or angle picked on the way. Their product over the area
 * is the posterior; mirror images and end-fire twins are simply other places in it. It is taken on a grid, whose likeliest
 * cells are quartered until the mass is spread over enough of them.
 */
public final class DirectLocator {

    /** The first grid has this many cells to a resolution cell, c / bandwidth, and at most this many in all. */
    private static final int CELLS_PER_RESOLUTION = 16;

    private static final int MOST_GRID_CELLS = 8192;
    private static final int MOST_LEVELS = 6;
    private static final int SPLITS_PER_LEVEL = 24;
    private static final double ENOUGH_CELLS = 12;

    /** Cells with less than this share of the highest density are left out. */
    private static final double NEGLIGIBLE = 1e-4;

    /** Set, as the links' correlation is, for honest radii in simulated rooms. */
    private static final double SHARED_WEIGHT = 0.38;

    private final ReceiverView[] receivers;
    private final List<Point> grid = new ArrayList<>();
    private final double heightM;
    private final double cellX;
    private final double cellY;
    private final Cells cells;
    private final int[] chosen = new int[SPLITS_PER_LEVEL];
    private final PosteriorSummary summary;

    public DirectLocator(Site site) {
        Area area = site.area();
        double width = area.max().x() - area.min().x();
        double depth = area.max().y() - area.min().y();
        double sideM = Math.max(
                site.waveform().unambiguousRangeM() / site.waveform().subcarriers() / CELLS_PER_RESOLUTION,
                Math.sqrt(width * depth / MOST_GRID_CELLS));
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
        receivers = site.receivers().stream()
                .map(receiver -> new ReceiverView(site, receiver, grid))
                .toArray(ReceiverView[]::new);
        cells = new Cells(grid.size() + 3 * SPLITS_PER_LEVEL * MOST_LEVELS);
        summary = new PosteriorSummary(cells, Math.hypot(cellX, cellY) / 2);
    }

    /** Empty unless the views hold a link with an angle, or three without. */
    public Optional<Fix> locate(List<Observation> views) {
        int links = 0;
        double independent = 0;
        int heard = 0;
        double mostEchoes = 0;
        boolean angle = false;
        for (ReceiverView receiver : receivers) {
            receiver.load(views);
            links += receiver.links();
            independent += receiver.independentLinks();
            heard += receiver.links() > 0 ? 1 : 0;
            mostEchoes = Math.max(mostEchoes, receiver.echoPower());
            angle |= receiver.measuresAngle();
        }
        if (!angle && links < 3) {
            return Optional.empty();
        }
        // Receivers share the echoes on the way to the tag, so more of them say less than their sum and disagree more
        // often: the tails get longer. One that stands near the transmitters sees few echoes in its carriers, though a
        // tag's signal crosses the same room to it, so it is trusted no more than the room allows.
        double shared = heard > 1 ? SHARED_WEIGHT : 1;
        for (ReceiverView receiver : receivers) {
            receiver.trust(heard > 1 ? receiver.echoPower() / (mostEchoes * SHARED_WEIGHT) : 1);
        }
        double exponent = shared * LinkLikelihood.TAILS * independent / links;
        weighGrid();
        double spread = assignMass(exponent);
        for (int level = 0; level < MOST_LEVELS && spread > 0 && spread < ENOUGH_CELLS; level++) {
            splitLikeliest();
            spread = assignMass(exponent);
        }
        return spread > 0 ? Optional.of(summary.fix(receivers, heightM)) : Optional.empty();
    }

    private void weighGrid() {
        cells.count = grid.size();
        for (int i = 0; i < cells.count; i++) {
            Point at = grid.get(i);
            cells.set(i, at.x(), at.y(), 0, prior(at, 0));
        }
        for (ReceiverView receiver : receivers) {
            receiver.weighGrid(cells.misfit);
        }
    }

    private double prior(Point at, int level) {
        for (ReceiverView receiver : receivers) {
            if (receiver.links() > 0 && receiver.hides(at.x(), at.y(), Math.min(cellX, cellY) / (2 << level))) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return 1;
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
        double x = cells.x[cell];
        double y = cells.y[cell];
        for (int quarter = 0; quarter < 4; quarter++) {
            Point at = new Point(
                    x + (quarter % 2 == 0 ? -cellX : cellX) / (2 << level),
                    y + (quarter < 2 ? -cellY : cellY) / (2 << level),
                    heightM);
            double misfit = prior(at, level);
            for (ReceiverView receiver : receivers) {
                misfit *= receiver.links() > 0 ? receiver.misfit(at) : 1;
            }
            cells.set(quarter == 0 ? cell : cells.count++, at.x(), at.y(), level, misfit);
        }
    }
}
