package io.scatterloc.tools.measurement;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * Another way to read a table, which undoes a usual mistake of units or conventions.
 *
 * @param mistake completes the sentence "They would fit if ..."
 */
record Reading(String mistake, UnaryOperator<Range> range, UnaryOperator<Sighting> sighting) {
    private static final double METRES_PER_DEGREE = 111_195;

    static final Reading RADIANS = angles("the angles were in radians", Math::toDegrees, Math::toDegrees);

    /** The usual mistakes. Longitudes shrink with the cosine of the latitude, which is taken from one node. */
    static List<Reading> usual(Point node) {
        List<Reading> readings = new ArrayList<>(List.of(
                scaled("in feet", 0.3048),
                scaled("in nanoseconds", 0.299792458),
                scaled("in centimetres", 0.01),
                scaled("in millimetres", 0.001),
                scaled("in inches", 0.0254),
                scaled("in kilometres", 1000),
                scaled("in microseconds", 299.792458),
                scaled("in seconds", 299_792_458),
                scaled("one-way, as half of the path", 2),
                ranges(
                        "one-way, from tx to the tag",
                        each -> new Range(each.transmitter(), each.transmitter(), 2 * each.lengthM())),
                ranges(
                        "one-way, from the tag to rx",
                        each -> new Range(each.receiver(), each.receiver(), 2 * each.lengthM())),
                ranges(
                        "the excess over the distance from tx to rx",
                        each -> new Range(
                                each.transmitter(),
                                each.receiver(),
                                each.lengthM() + each.transmitter().distanceTo(each.receiver()))),
                nodes("in feet", 0.3048, 0.3048, 0.3048),
                nodes("in centimetres", 0.01, 0.01, 0.01),
                nodes("in millimetres", 0.001, 0.001, 0.001),
                RADIANS,
                angles("the azimuths were compass bearings, clockwise from +y", a -> Math.PI / 2 - a, e -> e),
                angles("the azimuths ran clockwise from +x", a -> -a, e -> e),
                angles("the azimuths ran anticlockwise from +y", a -> Math.PI / 2 + a, e -> e),
                angles("the angles pointed from the tag to rx", a -> a + Math.PI, e -> -e),
                angles("the elevations ran downward", a -> a, e -> -e),
                angles("the elevations ran from the zenith", a -> a, e -> Math.PI / 2 - e)));
        if (Math.abs(node.x()) <= 180 && Math.abs(node.y()) < 90) {
            double eastM = METRES_PER_DEGREE * Math.cos(Math.toRadians(node.y()));
            readings.add(nodes("in degrees of longitude and latitude", eastM, METRES_PER_DEGREE, 1));
        }
        return readings;
    }

    Measurements apply(Measurements given) {
        return new Measurements(
                given.ranges().stream().map(range).toList(),
                given.cones(),
                given.sightings().stream().map(sighting).toList());
    }

    private static Reading ranges(String how, UnaryOperator<Range> range) {
        return new Reading("the ranges were " + how, range, each -> each);
    }

    private static Reading scaled(String how, double factor) {
        return ranges(how, each -> new Range(each.transmitter(), each.receiver(), factor * each.lengthM()));
    }

    private static Reading nodes(String how, double x, double y, double z) {
        UnaryOperator<Point> move = at -> new Point(x * at.x(), y * at.y(), z * at.z());
        return new Reading(
                "the nodes were " + how,
                each -> new Range(move.apply(each.transmitter()), move.apply(each.receiver()), each.lengthM()),
                each -> new Sighting(move.apply(each.receiver()), each.azimuthRadians(), each.elevationRadians()));
    }

    private static Reading angles(String mistake, DoubleUnaryOperator azimuth, DoubleUnaryOperator elevation) {
        return new Reading(
                mistake,
                each -> each,
                each -> new Sighting(
                        each.receiver(), map(each.azimuthRadians(), azimuth), map(each.elevationRadians(), elevation)));
    }

    private static OptionalDouble map(OptionalDouble angle, DoubleUnaryOperator change) {
        return angle.stream().map(change).findFirst();
    }
}
