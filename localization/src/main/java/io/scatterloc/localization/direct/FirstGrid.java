package io.scatterloc.localization.direct;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.List;

/**
 * The cells on which a posterior starts. The area is cut into equal columns, as finely as the ranges need. Each column is
 * cut into layers if heights are solved, and further wherever an array's lobes are narrower than a cell. It is immutable.
 */
final class FirstGrid {
    /** There are this many columns to a resolution cell, c / bandwidth, and at most this many in all. */
    private static final int COLUMNS_PER_RESOLUTION = 16;

    private static final int MOST_COLUMNS = 8192;
    private static final int MOST_CELLS = 1 << 16;
    private static final int LEAST_LAYERS = 3;

    /** Across a cell no baseline's phase changes by more than this, so a lobe's peak loses at most 3 dB at a centre. */
    private static final double CELL_PHASE_RADIANS = Math.PI;

    /** Next to an array the lobes converge, and cells stop shrinking at about a fifth of a wavelength. */
    private static final double LEAST_CELL_RADIANS = 1.2;

    final Cells cells;
    final int columns;
    final double cellX;
    final double cellY;
    final double spanM;

    /** Column i has the cells from {@code starts[i]} to {@code starts[i + 1]}. */
    final int[] starts;

    private final List<Steering> steerings;

    private record Box(Point centre, int level, int layers) {}

    FirstGrid(Site site) {
        Area area = site.area();
        double width = area.max().x() - area.min().x();
        double depth = area.max().y() - area.min().y();
        double sideM = Math.max(
                site.waveform().resolutionM() / COLUMNS_PER_RESOLUTION, Math.sqrt(width * depth / MOST_COLUMNS));
        int across = (int) Math.max(8, Math.ceil(width / sideM));
        int rows = (int) Math.max(8, Math.ceil(depth / sideM));
        columns = across * rows;
        cellX = width / across;
        cellY = depth / rows;
        spanM = area.highestM() - area.lowestM();
        steerings = site.receivers().stream()
                .filter(receiver -> area.solvesHeight() || !receiver.array().isEvenLine())
                .map(receiver -> new Steering(receiver, site.backscatterHz()))
                .toList();
        int layers = area.solvesHeight()
                ? (int) Math.max(LEAST_LAYERS, Math.min((double) MOST_CELLS / (2 * columns), spanM / sideM))
                : 1;
        starts = new int[columns + 1];
        List<Box> boxes = new ArrayList<>();
        int mostCells = MOST_CELLS + LEAST_LAYERS * columns;
        for (double radians = CELL_PHASE_RADIANS; boxes.isEmpty() || boxes.size() > mostCells; radians *= 1.5) {
            boxes.clear();
            for (int column = 0; column < columns && boxes.size() <= mostCells; column++) {
                int row = column / across;
                for (int layer = 0; layer < layers; layer++) {
                    Point centre = new Point(
                            area.min().x() + (column % across + 0.5) * cellX,
                            area.min().y() + (row + 0.5) * cellY,
                            area.lowestM() + (layer + 0.5) * spanM / layers);
                    divide(new Box(centre, 0, layers), radians, boxes);
                }
                starts[column + 1] = boxes.size();
            }
        }
        cells = new Cells(boxes.size());
        for (Box box : boxes) {
            cells.set(cells.count++, box.centre.x(), box.centre.y(), box.centre.z(), box.level, box.layers);
        }
    }

    private void divide(Box box, double mostRadians, List<Box> out) {
        double halfX = cellX / (2 << box.level);
        double halfY = cellY / (2 << box.level);
        Point up = new Point(0, 0, spanM / (2 * box.layers));
        if (tooWide(box, new Point(halfX, 0), mostRadians) || tooWide(box, new Point(0, halfY), mostRadians)) {
            for (int quarter = 0; quarter < 4; quarter++) {
                Point step = new Point(quarter % 2 == 0 ? -halfX : halfX, quarter < 2 ? -halfY : halfY);
                divide(new Box(box.centre.plus(step.times(0.5)), box.level + 1, box.layers), mostRadians, out);
            }
        } else if (tooWide(box, up, mostRadians)) {
            divide(new Box(box.centre.minus(up.times(0.5)), box.level, 2 * box.layers), mostRadians, out);
            divide(new Box(box.centre.plus(up.times(0.5)), box.level, 2 * box.layers), mostRadians, out);
        } else {
            out.add(box);
        }
    }

    private boolean tooWide(Box box, Point half, double mostRadians) {
        for (Steering steering : steerings) {
            if (half.length() * steering.radiansPerM() > LEAST_CELL_RADIANS
                    && steering.radiansBetween(box.centre.minus(half), box.centre.plus(half)) > mostRadians) {
                return true;
            }
        }
        return false;
    }
}
