package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a site's layout allows before any signal is seen, judged at places spread evenly over its area. */
public final class Coverage {
    private static final int PLACES_PER_SIDE = 20;

    /** Indoors, echoes leave ranges and angles wrong by about this share of a resolution cell: 1 m in the testbed. */
    private static final double ERROR_PER_CELL = 0.13;

    /** The product of the two legs of the reference link, on which SNRs are quoted: 10 m to the tag and 5 m on. */
    private static final double REFERENCE_LEGS_M2 = 50;

    private final Site site;
    private final List<Point> places;
    private final List<Receiver> arrays;

    public Coverage(Site site) {
        this.site = site;
        places = site.area().grid(PLACES_PER_SIDE);
        boolean angles = site.processing().estimator().method() != EstimatorSettings.Method.IR_FIRST
                || site.processing().locator().method() == LocatorSettings.Method.DIRECT;
        arrays = site.receivers().stream()
                .filter(receiver -> angles && receiver.array().elements() > 1)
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

    private double errorM(Point place) {
        NormalEquations equations = new NormalEquations();
        equations.reset(2);
        double[] p = {place.x(), place.y(), place.z()};
        double[] gradient = new double[3];
        for (Receiver receiver : site.receivers()) {
            for (Transmitter transmitter : site.transmitters()) {
                new Range(transmitter.position(), receiver.position(), 0).residual(p, gradient);
                equations.add(gradient, 0, Math.pow(rangeErrorM(), -2));
            }
        }
        for (Receiver receiver : arrays) {
            AntennaArray array = receiver.array();
            Point axis = new Point(Math.cos(array.axisRadians()), Math.sin(array.axisRadians()));
            new Cone(receiver.position(), axis, 0, sinePeriod(array), array.facing()).residual(p, gradient);
            equations.add(gradient, 0, Math.pow(sineError(array), -2));
        }
        return Math.sqrt(equations.meanSquaredError());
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
        return arrays.stream()
                .allMatch(each -> Math.abs(each.sineToward(one) - each.sineToward(other)) < sineError(each.array()));
    }

    private double rangeErrorM() {
        return ERROR_PER_CELL * resolutionM();
    }

    private double sineError(AntennaArray array) {
        return ERROR_PER_CELL * sinePeriod(array) / array.elements();
    }

    private double sinePeriod(AntennaArray array) {
        return Waveform.SPEED_OF_LIGHT_M_PER_S / site.backscatterHz() / array.spacingM();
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
