package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Where the paper starts its searches: the centre, vertices and co-vertices of each range's ellipse or ellipsoid. Each lobe of a beam adds the place where it meets a range. */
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
            if (region.openDimensions() == 3) {
                addPair(starts, centre, minorM, heading, climb + Math.PI / 2);
            }
        }
        for (Bearing bearing : measurements.lobeBearings()) {
            measurements.ranges().stream()
                    .filter(range -> range.receiver().equals(bearing.receiver()))
                    .max(Comparator.comparingDouble(Range::lengthM))
                    .ifPresent(range -> starts.add(crossing(bearing, range)));
        }
        return region.openDimensions() == 3 ? starts : atHeights(starts, heightsM(measurements, region));
    }

    /**
     * Returns the heights from which to search a region with two open dimensions. Above and below a receiver can look
     * alike, and no search crosses from one to the other, so a span that holds a receiver is searched in both halves.
     */
    public static double[] heightsM(Measurements measurements, Region region) {
        double lowM = region.low(2);
        double highM = region.high(2);
        for (int k = 0; k < measurements.ranges().size() && region.hasHeightSpan(); k++) {
            double z = measurements.ranges().get(k).receiver().z();
            if (z > lowM && z < highM) {
                return new double[] {(lowM + z) / 2, (z + highM) / 2};
            }
        }
        // A search that began level with a receiver at the span's end would find no slope to leave by.
        double marginM = (highM - lowM) / 4;
        return new double[] {Math.max(lowM + marginM, Math.min(highM - marginM, region.usualHeightM()))};
    }

    private static List<double[]> atHeights(List<double[]> places, double[] heightsM) {
        List<double[]> starts = new ArrayList<>();
        for (double heightM : heightsM) {
            places.forEach(p -> starts.add(new double[] {p[0], p[1], heightM}));
        }
        return starts;
    }

    /** A bearing u meets a range's ellipsoid at the distance (L² − |t|²) / 2(L − u · t), with t toward the transmitter. */
    private static double[] crossing(Bearing bearing, Range range) {
        Point from = bearing.receiver();
        Point t = range.transmitter().minus(from);
        Point u = new Point(bearing.direction(0), bearing.direction(1), bearing.direction(2));
        double lengthM = range.lengthM();
        double alongM = u.x() * t.x() + u.y() * t.y() + u.z() * t.z();
        double distanceM =
                lengthM > t.length() ? (lengthM * lengthM - t.length() * t.length()) / (2 * (lengthM - alongM)) : 0;
        Point at = from.plus(u.times(distanceM));
        return new double[] {at.x(), at.y(), at.z()};
    }

    private static void addPair(List<double[]> starts, Point centre, double lengthM, double heading, double climb) {
        double x = lengthM * Math.cos(climb) * Math.cos(heading);
        double y = lengthM * Math.cos(climb) * Math.sin(heading);
        double z = lengthM * Math.sin(climb);
        starts.add(new double[] {centre.x() + x, centre.y() + y, centre.z() + z});
        starts.add(new double[] {centre.x() - x, centre.y() - y, centre.z() - z});
    }
}
