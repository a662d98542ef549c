package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;

/** Where the paper starts its searches: the centre, vertices and co-vertices of each range's ellipse or ellipsoid. */
public final class Starts {
    /** Starting points come from at most this many ellipses, since more add time but no new basin. */
    private static final int MOST_ELLIPSES = 32;

    private Starts() {}

    /** Returns new arrays (x, y, z). With no ranges, ellipses are drawn about pairs of receivers. */
    public static List<double[]> of(Measurements measurements, Region region) {
        List<Point> radios = measurements.radios();
        List<Range> ellipses = new ArrayList<>(measurements.ranges());
        for (int i = 1; measurements.ranges().isEmpty() && i < radios.size(); i++) {
            double apartM = radios.get(i).distanceTo(radios.get(0));
            ellipses.add(new Range(radios.get(i), radios.get(0), 1.5 * apartM));
            ellipses.add(new Range(radios.get(i), radios.get(0), 6 * apartM));
        }
        List<double[]> starts = new ArrayList<>();
        for (Range range : ellipses.subList(0, Math.min(MOST_ELLIPSES, ellipses.size()))) {
            Point centre = range.centre();
            double majorM = range.lengthM() / 2;
            double focusM = centre.distanceTo(range.receiver());
            double minorM = Math.sqrt(Math.max(0, majorM * majorM - focusM * focusM));
            // A circle has no axes, and borrows those of another radio so that its starts turn with the site.
            Point toward = focusM > 0
                    ? range.transmitter()
                    : radios.stream()
                            .filter(radio -> radio.distanceTo(centre) > 0)
                            .findFirst()
                            .orElse(centre);
            double x = toward.x() - centre.x();
            double y = toward.y() - centre.y();
            double heading = Math.atan2(y, x);
            double climb = Math.atan2(toward.z() - centre.z(), Math.hypot(x, y));
            starts.add(new double[] {centre.x(), centre.y(), centre.z()});
            addPair(starts, centre, majorM, heading, climb);
            addPair(starts, centre, minorM, heading + Math.PI / 2, 0);
            if (region.dimensions() == 3) {
                addPair(starts, centre, minorM, heading, climb + Math.PI / 2);
            }
        }
        if (region.dimensions() == 2) {
            starts.forEach(start -> start[2] = region.low(2));
        }
        return starts;
    }

    private static void addPair(List<double[]> starts, Point centre, double lengthM, double heading, double climb) {
        double x = lengthM * Math.cos(climb) * Math.cos(heading);
        double y = lengthM * Math.cos(climb) * Math.sin(heading);
        double z = lengthM * Math.sin(climb);
        starts.add(new double[] {centre.x() + x, centre.y() + y, centre.z() + z});
        starts.add(new double[] {centre.x() - x, centre.y() - y, centre.z() - z});
    }
}
