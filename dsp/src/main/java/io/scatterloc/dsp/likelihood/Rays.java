package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.linear.Spiral;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import java.util.stream.IntStream;

/**
 * Evenly spread directions from an array into the area, close enough to meet every lobe. Each has the array's harmonics
 * for a few distances, evenly spaced in the wave's curvature. It is immutable.
 */
final class Rays {
    /** From one ray to the next, or one distance to the next, no baseline's phase changes by more than this. */
    private static final double STEP_PHASE_RADIANS = 2.2;

    private static final double WIDEST_STEP_RADIANS = 0.2;
    private static final int MOST_RAYS = 8000;
    private static final double FINEST_STEP_RADIANS = Math.sqrt(4 * Math.PI / MOST_RAYS);
    private static final int MOST_SHELLS = 12;

    /** A tag may stand a little outside the area, or off its stated height. */
    private static final double MARGIN_M = 0.5;

    /** The directions, in the site's frame. */
    final Point[] units;

    final double stepRadians;
    final double[] entryM;
    final double[] exitM;
    final float[] harmonics;

    private final Point lowM;
    private final Point highM;
    private final double nearestM;
    private final int shells;
    private final int terms;

    Rays(Area area, Point centre, Steering steering) {
        Point margin = new Point(MARGIN_M, MARGIN_M, MARGIN_M);
        lowM = new Point(area.min().x(), area.min().y(), area.lowestM()).minus(centre.plus(margin));
        highM = new Point(area.max().x(), area.max().y(), area.highestM()).minus(centre.minus(margin));
        double apertureM = steering.array().apertureM();
        double apertureRadians = apertureM * steering.radiansPerM();
        stepRadians =
                Math.max(FINEST_STEP_RADIANS, Math.min(WIDEST_STEP_RADIANS, STEP_PHASE_RADIANS / apertureRadians));
        int count = (int) (4 * Math.PI / (stepRadians * stepRadians));
        nearestM = apertureM / 2;
        Point[] all = IntStream.range(0, count).mapToObj(i -> spiral(i, count)).toArray(Point[]::new);
        Point[] inward = IntStream.range(0, count)
                .mapToObj(i -> all[i])
                .filter(unit -> entryM(unit) < exitM(unit))
                .toArray(Point[]::new);
        units = inward.length > 0 ? inward : all;
        // An element ρ from the centre lags a plane wave by up to ρ² / 2d, which is a quarter of the aperture at
        // nearestM.
        shells = (int) Math.min(MOST_SHELLS, Math.ceil(apertureRadians / STEP_PHASE_RADIANS));
        terms = steering.terms();
        entryM = new double[units.length];
        exitM = new double[units.length];
        harmonics = new float[units.length * shells * terms];
        for (int ray = 0; ray < units.length; ray++) {
            entryM[ray] = withinArea(units[ray], 0);
            exitM[ray] = withinArea(units[ray], Double.MAX_VALUE);
            for (int shell = 0; shell < shells; shell++) {
                Point at = centre.plus(units[ray].times(nearestM * shells / (shell + 0.5)));
                steering.harmonics(at.x(), at.y(), at.z(), harmonics, (shell * units.length + ray) * terms);
            }
        }
    }

    /** Returns where a ray's harmonics for about this distance start. */
    int offset(int ray, double distanceM) {
        return (Math.min(shells - 1, (int) (shells * nearestM / distanceM)) * units.length + ray) * terms;
    }

    /** Returns the nearest distance at which a direction lies in the area, or at which it has passed the area by. */
    double withinArea(Point unit, double distanceM) {
        return Math.max(nearestM, Math.min(exitM(unit), Math.max(entryM(unit), distanceM)));
    }

    private double entryM(Point unit) {
        return Math.max(
                0,
                Math.max(
                        (unit.x() > 0 ? lowM.x() : highM.x()) / unit.x(),
                        Math.max(
                                (unit.y() > 0 ? lowM.y() : highM.y()) / unit.y(),
                                (unit.z() > 0 ? lowM.z() : highM.z()) / unit.z())));
    }

    private double exitM(Point unit) {
        return Math.min(
                (unit.x() > 0 ? highM.x() : lowM.x()) / unit.x(),
                Math.min(
                        (unit.y() > 0 ? highM.y() : lowM.y()) / unit.y(),
                        (unit.z() > 0 ? highM.z() : lowM.z()) / unit.z()));
    }

    /** Returns a point of the Fibonacci spiral, which covers a sphere evenly. None of its coordinates is exactly 0. */
    private static Point spiral(int index, int count) {
        return Spiral.onSphere((index + 0.4) / count, index + 1);
    }

    /** Whether the bound on the rays still leaves a step as fine as the array's lobes need, as up to 8.8 wavelengths. */
    static boolean resolves(Steering steering) {
        return FINEST_STEP_RADIANS * steering.array().apertureM() * steering.radiansPerM() <= STEP_PHASE_RADIANS;
    }
}
