package io.scatterloc.model.site;

import static io.scatterloc.model.site.AntennaArray.ROUNDING_M;

import io.scatterloc.model.site.AntennaArray.Facing;
import java.util.Comparator;
import java.util.List;

/**
 * An array that was given as offsets, in the one form that the receiver works with. Ranges are measured to the elements'
 * mean, since a path to any other point would read long from one side and short from the other. Elements that form a
 * line when seen from above lie along the axis, and an evenly spaced line is known as one.
 */
public record CentredArray(Point centre, AntennaArray array) {
    /** Stands in for one element's spacing, so that nothing divides by zero. */
    public static final double NOMINAL_SPACING_M = 0.15;

    /** Results are rounded to micrometres, and a mean this near to the origin stays, so a second pass changes nothing. */
    private static final double CENTRED_M = 1e-5;

    /** Takes offsets from {@code origin}, with x along the axis. */
    public static CentredArray of(Point origin, List<Point> offsetsM, double axisRadians, Facing facing) {
        Point mean = offsetsM.stream().reduce(Point.ORIGIN, Point::plus).times(1.0 / offsetsM.size());
        Point shift = mean.length() > CENTRED_M ? mean : Point.ORIGIN;
        List<Point> centred =
                offsetsM.stream().map(offset -> offset.minus(shift)).toList();
        double turnRadians = turnOntoLine(centred);
        List<Point> own = centred.stream()
                .map(offset -> rounded(offset.turned(-turnRadians)))
                .toList();
        return new CentredArray(
                shift.length() > 0 ? rounded(origin.plus(shift.turned(axisRadians))) : origin,
                evenIfPossible(new AntennaArray(
                        own, 0, turnRadians == 0 ? axisRadians : roundedAngle(axisRadians + turnRadians), facing)));
    }

    /** Returns the angle from the axis to the line that the elements form from above, or 0 if they form none beside it. */
    private static double turnOntoLine(List<Point> offsetsM) {
        Point along = offsetsM.stream()
                .map(offset -> offset.minus(offsetsM.get(0)))
                .max(Comparator.comparingDouble(step -> Math.hypot(step.x(), step.y())))
                .orElseThrow();
        double radians = Math.atan2(along.y(), along.x());
        return !liesAlong(offsetsM, 0) && liesAlong(offsetsM, radians) ? radians : 0;
    }

    private static boolean liesAlong(List<Point> offsetsM, double radians) {
        return offsetsM.stream()
                .allMatch(offset -> Math.abs(offset.turned(-radians).y()) <= ROUNDING_M);
    }

    private static AntennaArray evenIfPossible(AntennaArray array) {
        int last = array.elements() - 1;
        List<Point> offsetsM = array.offsetsM();
        double spacingM = last == 0
                ? NOMINAL_SPACING_M
                : rounded((offsetsM.get(last).x() - offsetsM.get(0).x()) / last);
        AntennaArray line = new AntennaArray(last + 1, spacingM, array.axisRadians(), array.facing());
        for (int m = 0; m <= last; m++) {
            if (spacingM <= 0 || offsetsM.get(m).distanceTo(line.offsetsM().get(m)) > ROUNDING_M) {
                return array;
            }
        }
        return line;
    }

    private static double roundedAngle(double radians) {
        return Math.toRadians(rounded(Math.IEEEremainder(Math.toDegrees(radians), 360)));
    }

    private static Point rounded(Point point) {
        return new Point(rounded(point.x()), rounded(point.y()), rounded(point.z()));
    }

    private static double rounded(double value) {
        return Math.round(value * 1e6) / 1e6;
    }
}
