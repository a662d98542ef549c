package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Bearing;
import io.scatterloc.localization.geometry.NormalEquations;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The paper's iteratively re-weighted least squares, in a form that does not depend on the site's origin or axes. The
 * unknowns are Υ = (p, r₁ … r_J), with rⱼ = ‖p − receiver j‖ and p counted from the receivers' centroid.
 */
final class PseudoLinearIrls {
    /** φ = d² − baseline² vanishes for a tag on the baseline, so it is held to at least this share of d². */
    private static final double LEAST_SCALE_SHARE = 0.1;

    /** A bearing's rows are divided by the distance to the receiver, which is held to at least this. */
    private static final double LEAST_DISTANCE_M = 0.5;

    private final int dimensions;
    private final double heightM;
    private final LocatorSettings settings;
    private final NormalEquations equations = new NormalEquations();
    private final List<Point> receivers = new ArrayList<>();
    private final double[] origin = new double[3];
    private final double[] previous = new double[3];
    private double[] unknowns = new double[0];
    private RangeRow[] rangeRows = new RangeRow[0];

    /** A range's equation, which stays the same while its weight changes. */
    private static final class RangeRow {
        final double[] coefficients;
        double value;
        double scale;

        RangeRow(int unknowns) {
            coefficients = new double[unknowns];
        }
    }

    /** In two dimensions the tag is at {@code heightM}. */
    PseudoLinearIrls(int dimensions, double heightM, LocatorSettings settings) {
        this.heightM = heightM;
        this.dimensions = dimensions;
        this.settings = settings;
    }

    /** Writes the position into {@code p}, or returns false if the rows determine none. A step under {@code settledM} ends it. */
    boolean solve(List<Range> ranges, List<Bearing> bearings, double settledM, double[] p) {
        chooseFrame(ranges, bearings);
        if (ranges.size() + dimensions * bearings.size() < unknowns.length) {
            return false;
        }
        double typicalDistanceM = LEAST_DISTANCE_M;
        for (int k = 0; k < ranges.size(); k++) {
            Range range = ranges.get(k);
            describe(range, rangeRows[k]);
            typicalDistanceM += range.lengthM() / (2 * ranges.size());
        }
        for (int iteration = 0; iteration < Math.max(1, settings.irlsIterations()); iteration++) {
            equations.reset(unknowns.length);
            for (int k = 0; k < ranges.size(); k++) {
                addRange(rangeRows[k], iteration > 0);
            }
            for (int k = 0; k < bearings.size(); k++) {
                Bearing bearing = bearings.get(k);
                addBearing(bearing, iteration > 0, typicalDistanceM);
            }
            System.arraycopy(unknowns, 0, previous, 0, dimensions);
            if (!equations.solve(unknowns)) {
                if (iteration == 0) {
                    return false;
                }
                break;
            }
            if (iteration > 0 && squaredMove() < settledM * settledM) {
                break;
            }
        }
        double stretch = secondStage();
        for (int i = 0; i < dimensions; i++) {
            p[i] = origin[i] + stretch * unknowns[i];
        }
        return true;
    }

    private void chooseFrame(List<Range> ranges, List<Bearing> bearings) {
        receivers.clear();
        for (int k = 0; k < ranges.size(); k++) {
            enrol(ranges.get(k).receiver());
        }
        for (int k = 0; k < bearings.size(); k++) {
            enrol(bearings.get(k).receiver());
        }
        Arrays.fill(origin, 0);
        for (int j = 0; j < receivers.size(); j++) {
            for (int i = 0; i < dimensions; i++) {
                origin[i] += coordinate(receivers.get(j), i) / receivers.size();
            }
        }
        if (unknowns.length != dimensions + receivers.size() || rangeRows.length < ranges.size()) {
            unknowns = new double[dimensions + receivers.size()];
            rangeRows = new RangeRow[ranges.size()];
            Arrays.setAll(rangeRows, k -> new RangeRow(unknowns.length));
        }
    }

    private void enrol(Point receiver) {
        if (!receivers.contains(receiver)) {
            receivers.add(receiver);
        }
    }

    /** 2(rx − tx)ᵀ(p − rx) + 2d·r = φ, divided by φ = d² − baseline²: the paper's φ with the origin at the receiver. */
    private void describe(Range range, RangeRow equation) {
        double[] row = equation.coefficients;
        double length = range.lengthM();
        double phi = length * length;
        double shift = 0;
        Arrays.fill(row, 0);
        for (int i = 0; i < dimensions; i++) {
            double baseline = coordinate(range.receiver(), i) - coordinate(range.transmitter(), i);
            row[i] = 2 * baseline;
            phi -= baseline * baseline;
            shift += row[i] * local(range.receiver(), i);
        }
        if (dimensions == 2) {
            double rise = range.receiver().z() - range.transmitter().z();
            phi -= rise * rise;
            shift += 2 * rise * (range.receiver().z() - heightM);
        }
        row[dimensions + receivers.indexOf(range.receiver())] = 2 * length;
        equation.value = phi + shift;
        equation.scale = Math.max(phi, LEAST_SCALE_SHARE * length * length);
    }

    private void addRange(RangeRow row, boolean reweight) {
        double error = -row.value;
        for (int i = 0; i < unknowns.length; i++) {
            error += row.coefficients[i] * unknowns[i];
        }
        equations.add(row.coefficients, row.value, weight(error * error, row.scale, reweight));
    }

    /**
     * p − r·u = rx. The rows share one weight, or the fix would turn with the axes. They are divided by the distance,
     * which makes their error an angle: in metres it vanishes at the receiver, and would draw every fix there.
     */
    private void addBearing(Bearing bearing, boolean reweight, double typicalDistanceM) {
        int column = dimensions + receivers.indexOf(bearing.receiver());
        double squaredError = 0;
        for (int i = 0; i < dimensions; i++) {
            double error = unknowns[i] - unknowns[column] * bearing.direction(i) - local(bearing.receiver(), i);
            squaredError += error * error;
        }
        double distanceM = reweight ? Math.max(LEAST_DISTANCE_M, Math.abs(unknowns[column])) : typicalDistanceM;
        double weight = weight(squaredError, distanceM, reweight);
        for (int i = 0; i < dimensions; i++) {
            equations.addPair(i, column, -bearing.direction(i), local(bearing.receiver(), i), weight);
        }
    }

    /** 1 / (e² + ε) for the row divided by {@code scale}, as a weight on the undivided row. */
    private double weight(double squaredError, double scale, boolean reweight) {
        return 1 / (reweight ? squaredError + settings.irlsEpsilon() * scale * scale : scale * scale);
    }

    /**
     * The paper's second stage adds Σ(rⱼ² − ‖p − rxⱼ‖²) / (1 + DJ) to the square of each coordinate, which depends on the
     * axes and can turn a small square negative. With axes that make p's coordinates equal it only stretches p.
     */
    private double secondStage() {
        double mismatch = 0;
        for (int j = 0; j < receivers.size(); j++) {
            mismatch += unknowns[dimensions + j] * unknowns[dimensions + j];
            double dropM = dimensions == 2 ? receivers.get(j).z() - heightM : 0;
            mismatch -= dropM * dropM;
            for (int i = 0; i < dimensions; i++) {
                double offset = unknowns[i] - local(receivers.get(j), i);
                mismatch -= offset * offset;
            }
        }
        double before = 0;
        for (int i = 0; i < dimensions; i++) {
            before += unknowns[i] * unknowns[i];
        }
        double ratio = 1 + dimensions * mismatch / (1 + dimensions * receivers.size()) / before;
        return ratio > 0 && Double.isFinite(ratio) ? Math.sqrt(ratio) : 1;
    }

    private double squaredMove() {
        double sum = 0;
        for (int i = 0; i < dimensions; i++) {
            sum += (unknowns[i] - previous[i]) * (unknowns[i] - previous[i]);
        }
        return sum;
    }

    private double local(Point point, int i) {
        return coordinate(point, i) - origin[i];
    }

    private static double coordinate(Point point, int i) {
        return i == 0 ? point.x() : i == 1 ? point.y() : point.z();
    }
}
