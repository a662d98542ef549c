package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;

/** What a site's layout allows before any signal is seen, judged at places spread evenly over its area. */
public final class Coverage {
    private static final int PLACES_PER_SIDE = 20;
    private static final int HEIGHTS = 8;

    /** Indoors, echoes leave ranges and angles wrong by about this share of a resolution cell: 1 m in the testbed. */
    private static final double ERROR_PER_CELL = 0.13;

    /** The product of the two legs of the reference link, on which SNRs are quoted: 10 m to the tag and 5 m on. */
    private static final double REFERENCE_LEGS_M2 = 50;

    /** Slopes are taken over this step. */
    private static final double STEP_M = 1e-5;

    private final Site site;
    private final List<Point> places;
    private final List<Receiver> arrays;
    private final List<Steering> steerings;

    public Coverage(Site site) {
        this.site = site;
        places = site.area().grid(PLACES_PER_SIDE);
        boolean angles = site.processing().estimator().method() != EstimatorSettings.Method.IR_FIRST
                || site.processing().locator().method() == LocatorSettings.Method.DIRECT;
        arrays = site.receivers().stream()
                .filter(receiver -> angles && receiver.array().elements() > 1)
                .toList();
        steerings = arrays.stream()
                .map(receiver -> new Steering(receiver, site.backscatterHz()))
                .toList();
    }

    /** The receivers that measure an angle. */
    public List<Receiver> arrays() {
        return arrays;
    }

    /** The difference in path length that the comb resolves: c / bandwidth. */
    public double resolutionM() {
        return site.waveform().unambiguousRangeM() / site.waveform().subcarriers();
    }

    /** The median over the area of a fix's rms error: the dilution of precision applied to the usual indoor errors. */
    public double typicalErrorM() {
        return places.stream().mapToDouble(this::errorM).sorted().toArray()[places.size() / 2];
    }

    /** Returns the median over the area and its span of heights of the rms error in height, on the same terms. */
    public double typicalHeightErrorM() {
        double[] errorsM = atHeights().mapToDouble(this::heightErrorM).sorted().toArray();
        return errorsM[errorsM.length / 2];
    }

    /**
     * Returns the share of the area and its heights that has a twin above or below it with the same measurements. The
     * mirror is the level plane through the first receiver. A twin counts if it is a quarter of the span away.
     */
    public double shareMirroredInHeight() {
        Area area = site.area();
        double planeM = site.receivers().get(0).position().z();
        return atHeights()
                .mapToInt(place -> {
                    Point twin = new Point(place.x(), place.y(), 2 * planeM - place.z());
                    boolean possible = twin.z() >= area.lowestM() && twin.z() <= area.highestM();
                    return possible
                                    && place.distanceTo(twin) > (area.highestM() - area.lowestM()) / 4
                                    && lookAlike(place, twin)
                            ? 1
                            : 0;
                })
                .average()
                .orElseThrow();
    }

    private Stream<Point> atHeights() {
        Area area = site.area();
        return IntStream.range(0, HEIGHTS)
                .mapToObj(i -> area.lowestM() + (i + 0.5) / HEIGHTS * (area.highestM() - area.lowestM()))
                .flatMap(heightM -> places.stream().map(place -> new Point(place.x(), place.y(), heightM)));
    }

    /** The share of the area that lies on the side which an array's {@code facing} rules out. */
    public double shareBehind(Receiver receiver) {
        return share(place -> isBehind(receiver, place));
    }

    /**
     * The share of the area whose mirror image is another possible place with the same measurements. The mirror is an
     * array's axis, or without one the line through the two radios that are farthest apart.
     */
    public double shareMirrored() {
        Point origin;
        double radians;
        if (arrays.isEmpty()) {
            origin = farthestRadio(site.receivers().get(0).position());
            Point end = farthestRadio(origin);
            radians = Math.atan2(end.y() - origin.y(), end.x() - origin.x());
        } else {
            origin = arrays.get(0).position();
            radians = arrays.get(0).array().axisRadians();
        }
        Area area = site.area();
        return share(place -> {
            double left = leftM(origin, radians, place);
            Point image = new Point(
                    place.x() + 2 * left * Math.sin(radians), place.y() - 2 * left * Math.cos(radians), place.z());
            return area.contains(image)
                    && place.distanceTo(image) > 2 * rangeErrorM()
                    && arrays.stream().noneMatch(receiver -> isBehind(receiver, image))
                    && lookAlike(place, image);
        });
    }

    /**
     * How far under the reference link a tag is heard in free space, at the place that this share of the area is
     * better than. Power falls with the square of both legs. It is averaged over the transmitters, as a packet's SNR
     * is, at the receiver that hears best.
     */
    public double lossDb(double share) {
        double[] losses = places.stream().mapToDouble(this::lossAtDb).toArray();
        Arrays.sort(losses);
        return losses[(int) (share * (losses.length - 1))];
    }

    private double lossAtDb(Point place) {
        double illumination = site.transmitters().stream()
                .mapToDouble(transmitter -> Math.pow(place.distanceTo(transmitter.position()), -2))
                .average()
                .orElseThrow();
        double nearestM = site.receivers().stream()
                .mapToDouble(receiver -> place.distanceTo(receiver.position()))
                .min()
                .orElseThrow();
        return 20 * Math.log10(nearestM / REFERENCE_LEGS_M2) - 10 * Math.log10(illumination);
    }

    /** Returns a fix's rms error over the floor, where its height is known. */
    private double errorM(Point place) {
        DMatrix3x3 j = information(place);
        return Math.sqrt(ratio(j.a11 + j.a22, j.a11 * j.a22 - j.a12 * j.a12));
    }

    private double heightErrorM(Point place) {
        DMatrix3x3 j = information(place);
        return Math.sqrt(ratio(j.a11 * j.a22 - j.a12 * j.a12, CommonOps_DDF3.det(j)));
    }

    /** A determinant that is not positive leaves a direction open. */
    private static double ratio(double cofactor, double determinant) {
        return determinant > 0 ? cofactor / determinant : Double.POSITIVE_INFINITY;
    }

    /** Returns the Fisher information on x, y and z, from each path's length and each element's lead. */
    private DMatrix3x3 information(Point place) {
        DMatrix3x3 sum = new DMatrix3x3();
        for (Receiver receiver : site.receivers()) {
            for (Transmitter transmitter : site.transmitters()) {
                add(
                        sum,
                        place,
                        at -> at.distanceTo(transmitter.position()) + at.distanceTo(receiver.position()),
                        rangeErrorM());
            }
        }
        for (Steering steering : steerings) {
            IntStream.range(0, steering.elements())
                    .forEach(m -> add(sum, place, at -> steering.leadM(m, at), leadErrorM(steering)));
        }
        return sum;
    }

    private static void add(DMatrix3x3 sum, Point place, ToDoubleFunction<Point> measured, double errorM) {
        double here = measured.applyAsDouble(place);
        DMatrix3 slope = new DMatrix3(
                measured.applyAsDouble(place.plus(new Point(STEP_M, 0, 0))) - here,
                measured.applyAsDouble(place.plus(new Point(0, STEP_M, 0))) - here,
                measured.applyAsDouble(place.plus(new Point(0, 0, STEP_M))) - here);
        CommonOps_DDF3.multAddOuter(1, sum, Math.pow(STEP_M * errorM, -2), slope, slope, sum);
    }

    private boolean lookAlike(Point one, Point other) {
        for (Receiver receiver : site.receivers()) {
            double returnM = one.distanceTo(receiver.position()) - other.distanceTo(receiver.position());
            for (Transmitter transmitter : site.transmitters()) {
                double outM = one.distanceTo(transmitter.position()) - other.distanceTo(transmitter.position());
                if (Math.abs(outM + returnM) > rangeErrorM()) {
                    return false;
                }
            }
        }
        return steerings.stream()
                .allMatch(steering -> IntStream.range(0, steering.elements())
                                .mapToDouble(m -> Math.pow(steering.leadM(m, one) - steering.leadM(m, other), 2))
                                .sum()
                        < Math.pow(leadErrorM(steering), 2));
    }

    private double rangeErrorM() {
        return ERROR_PER_CELL * resolutionM();
    }

    /**
     * Returns the error of one element's lead that gives an even line of M elements the usual error in angle. Its sine
     * is resolved to λ / (M · d), and its elements' offsets have the sum of squares d² · M · (M² − 1) / 12.
     */
    private static double leadErrorM(Steering steering) {
        int elements = steering.elements();
        double wavelengthM = 2 * Math.PI / steering.radiansPerM();
        return ERROR_PER_CELL * wavelengthM * Math.sqrt((elements * elements - 1) / (12.0 * elements));
    }

    private Point farthestRadio(Point from) {
        return Stream.concat(
                        site.transmitters().stream().map(Transmitter::position),
                        site.receivers().stream().map(Receiver::position))
                .max(Comparator.comparingDouble(from::distanceTo))
                .orElseThrow();
    }

    private double share(Predicate<Point> test) {
        return (double) places.stream().filter(test).count() / places.size();
    }

    private static boolean isBehind(Receiver receiver, Point place) {
        double left = leftM(receiver.position(), receiver.array().axisRadians(), place);
        return switch (receiver.array().facing()) {
            case LEFT -> left < 0;
            case RIGHT -> left > 0;
            case BOTH -> false;
        };
    }

    /** How far a place lies to the left of a directed line. */
    private static double leftM(Point origin, double radians, Point place) {
        return (place.y() - origin.y()) * Math.cos(radians) - (place.x() - origin.x()) * Math.sin(radians);
    }
}
