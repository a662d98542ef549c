package io.scatterloc.tools.planning;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import java.util.SplittableRandom;

/** The part of an area where tags are tried, cut into cells that are nearly square. They count along x, then along y. */
record Floor(Area covered, int columns, int rows) {
    /** Tags keep as far from the area's edges as they do in a simulated capture. */
    static final double MARGIN_M = 0.5;

    static Floor of(Area area, int aboutCells) {
        Point size = area.max().minus(area.min());
        Point margin = new Point(Math.min(MARGIN_M, size.x() / 4), Math.min(MARGIN_M, size.y() / 4));
        Point inner = size.minus(margin.times(2));
        int columns =
                (int) Math.max(1, Math.min(aboutCells, Math.round(Math.sqrt(aboutCells * inner.x() / inner.y()))));
        return new Floor(
                new Area(area.min().plus(margin), area.max().minus(margin), area.lowestM(), area.highestM()),
                columns,
                Math.max(1, Math.round((float) aboutCells / columns)));
    }

    int cells() {
        return columns * rows;
    }

    /** Draws a place in a cell, at any height that the area allows. */
    Point draw(int cell, SplittableRandom random) {
        Point size = covered.max().minus(covered.min());
        int row = cell / columns;
        return new Point(
                covered.min().x() + size.x() * (cell % columns + random.nextDouble()) / columns,
                covered.min().y() + size.y() * (row + random.nextDouble()) / rows,
                covered.lowestM() + random.nextDouble() * (covered.highestM() - covered.lowestM()));
    }
}
