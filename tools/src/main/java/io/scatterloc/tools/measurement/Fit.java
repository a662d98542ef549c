package io.scatterloc.tools.measurement;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.locate.Solver;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How well the default locator's position explains a fix's measurements. Errors are in units of an ordinary one indoors:
 * a metre of range, more on a large site, and a tenth of a radian. Parts are the ranges and then the sightings.
 */
final class Fit {
    /** The misfit of measurements that meet nowhere. */
    private static final double NO_MEETING = 30;

    /** Smaller misfits are all as good as none, so that rounding decides nothing. */
    private static final double FLOOR = 0.03;

    private static final double ANGLE_ERROR_RADIANS = 0.1;
    private static final double RANGE_ERROR_PER_EXTENT = 0.03;

    final Measurements measurements;
    final Outcome outcome;
    private final int dimensions;

    Fit(Measurements measurements, int dimensions) {
        this.measurements = measurements;
        this.dimensions = dimensions;
        outcome = Solver.solveAnywhere(measurements, dimensions, Processing.DEFAULT);
    }

    /** The degrees of freedom: how many more measurements there are than coordinates. */
    int spare() {
        return Math.max(0, measurements.count() - dimensions);
    }

    /** Whether there are enough measurements, of the right kinds, to seek a position. */
    boolean isDetermined() {
        return outcome.miss().filter(reason -> reason != MissReason.NO_SOLUTION).isEmpty();
    }

    /** The root of the squared errors' sum for each degree of freedom. */
    double misfit() {
        if (outcome.fix().isEmpty()) {
            return NO_MEETING;
        }
        double squares = Arrays.stream(errors(measurements)).map(e -> e * e).sum();
        return Math.sqrt(squares / Math.max(1, spare()) + FLOOR * FLOOR);
    }

    /** The error of each part of some measurements at this fit's position; all zero if there is none. */
    double[] errors(Measurements of) {
        double[] errors = new double[of.ranges().size() + of.sightings().size()];
        outcome.fix().ifPresent(fix -> {
            Point at = fix.position();
            double[] p = {at.x(), at.y(), at.z()};
            double[] gradient = new double[3];
            double rangeErrorM = Math.max(1, RANGE_ERROR_PER_EXTENT * of.extentM());
            int part = 0;
            for (Range range : of.ranges()) {
                errors[part++] = Math.abs(range.residual(p, gradient)) / rangeErrorM;
            }
            for (Sighting sighting : of.sightings()) {
                errors[part++] = sighting.angles().stream()
                                .mapToDouble(angle -> angle.residual(p, gradient))
                                .reduce(0, Math::hypot)
                        / ANGLE_ERROR_RADIANS;
            }
        });
        return errors;
    }

    /** How far apart two fits' positions are; infinite if either has none. */
    double distanceM(Fit other) {
        return outcome.fix()
                .flatMap(own -> other.outcome.fix().map(fix -> fix.position().distanceTo(own.position())))
                .orElse(Double.POSITIVE_INFINITY);
    }

    Fit without(int part) {
        List<Range> ranges = new ArrayList<>(measurements.ranges());
        List<Sighting> sightings = new ArrayList<>(measurements.sightings());
        if (part < ranges.size()) {
            ranges.remove(part);
        } else {
            sightings.remove(part - ranges.size());
        }
        return new Fit(new Measurements(ranges, List.of(), sightings), dimensions);
    }
}
