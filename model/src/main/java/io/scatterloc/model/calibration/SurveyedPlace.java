package io.scatterloc.model.calibration;

import io.scatterloc.model.site.Point;

/**
 * Where someone has measured a tag to be.
 *
 * @param heightKnown false if only x and y were measured, on a site that solves heights. The point is then at the tags'
 *     usual height, and a calibration finds the real one
 */
public record SurveyedPlace(Point point, boolean heightKnown) {
    /** Returns the place, at the height that a fit found if none was measured. */
    public Point orAtHeight(double heightM) {
        return heightKnown ? point : new Point(point.x(), point.y(), heightM);
    }
}
