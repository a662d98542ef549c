package io.scatterloc.localization.published;

import io.scatterloc.localization.geometry.Bearing;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** The paper's IRLS, equation by equation: A Υ = b for Υ = (p, ‖p − rx₁‖ … ‖p − rx_J‖), then its second stage. */
final class PrintedIrls {
    private PrintedIrls() {}

    /** The result is empty if the rows do not determine Υ, where the pseudo-inverse would guess, or if a row's φ is zero. */
    static Optional<double[]> solve(Measurements measurements, Region region, LocatorSettings settings) {
        int dimensions = region.dimensions();
        List<Bearing> bearings = measurements.sightings().stream()
                .filter(sighting -> sighting.isWhole(dimensions))
                .map(Sighting::bearing)
                .toList();
        List<Point> receivers = Stream.concat(
                        measurements.ranges().stream().map(Range::receiver),
                        bearings.stream().map(Bearing::receiver))
                .distinct()
                .toList();
        int rows = measurements.ranges().size() + dimensions * bearings.size();
        if (rows < dimensions + receivers.size()) {
            return Optional.empty();
        }
        SimpleMatrix a = new SimpleMatrix(rows, dimensions + receivers.size());
        SimpleMatrix b = new SimpleMatrix(rows, 1);
        int row = 0;
        for (Range range : measurements.ranges()) {
            double[] rx = coordinates(range.receiver());
            double[] tx = coordinates(range.transmitter());
            double phi = range.lengthM() * range.lengthM();
            for (int i = 0; i < 3; i++) {
                // A known height's term moves to the right-hand side.
                double known = i < dimensions ? 0 : region.low(i);
                phi += (rx[i] - tx[i]) * (2 * (rx[i] - known) - (rx[i] - tx[i]));
            }
            for (int i = 0; i < dimensions; i++) {
                a.set(row, i, 2 * (rx[i] - tx[i]) / phi);
            }
            a.set(row, dimensions + receivers.indexOf(range.receiver()), 2 * range.lengthM() / phi);
            b.set(row++, 1);
        }
        for (Bearing bearing : bearings) {
            for (int i = 0; i < dimensions; i++) {
                a.set(row, i, 1);
                a.set(row, dimensions + receivers.indexOf(bearing.receiver()), -bearing.direction(i));
                b.set(row++, coordinates(bearing.receiver())[i]);
            }
        }
        if (a.hasUncountable() || a.svd(true).rank() < a.getNumCols()) {
            return Optional.empty();
        }
        return Optional.of(secondStage(reweigh(a, b, settings), receivers, region));
    }

    /** Υ = (√W A)† √W b, with w = 1 at first and then 1 / (e² + ε). */
    private static SimpleMatrix reweigh(SimpleMatrix a, SimpleMatrix b, LocatorSettings settings) {
        SimpleMatrix unknowns = a.pseudoInverse().mult(b);
        for (int k = 1; k < settings.irlsIterations(); k++) {
            SimpleMatrix errors = a.mult(unknowns).minus(b);
            SimpleMatrix weightedA = a.copy();
            SimpleMatrix weightedB = b.copy();
            for (int row = 0; row < a.getNumRows(); row++) {
                double root = 1 / Math.sqrt(errors.get(row) * errors.get(row) + settings.irlsEpsilon());
                weightedB.set(row, root * b.get(row));
                for (int column = 0; column < a.getNumCols(); column++) {
                    weightedA.set(row, column, root * a.get(row, column));
                }
            }
            unknowns = weightedA.pseudoInverse().mult(weightedB);
        }
        return unknowns;
    }

    /** p = sign(Υ) ⊙ √(A₂† b₂). The root of a negative number is replaced by its real part, 0. */
    private static double[] secondStage(SimpleMatrix unknowns, List<Point> receivers, Region region) {
        int dimensions = region.dimensions();
        SimpleMatrix a = new SimpleMatrix(unknowns.getNumRows(), dimensions);
        SimpleMatrix b = unknowns.elementMult(unknowns);
        for (int j = 0; j < receivers.size(); j++) {
            double[] rx = coordinates(receivers.get(j));
            double shift = dimensions == 3 ? 0 : -Math.pow(region.low(2) - rx[2], 2);
            for (int i = 0; i < dimensions; i++) {
                a.set(i, i, 1);
                a.set(dimensions + j, i, 1);
                shift += rx[i] * (2 * unknowns.get(i) - rx[i]);
            }
            b.set(dimensions + j, b.get(dimensions + j) + shift);
        }
        SimpleMatrix squares = a.pseudoInverse().mult(b);
        double[] p = {0, 0, region.low(2)};
        for (int i = 0; i < dimensions; i++) {
            p[i] = Math.signum(unknowns.get(i)) * Math.sqrt(Math.max(0, squares.get(i)));
        }
        return p;
    }

    private static double[] coordinates(Point point) {
        return new double[] {point.x(), point.y(), point.z()};
    }
}
