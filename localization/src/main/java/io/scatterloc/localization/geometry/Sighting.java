package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The direction from a receiver to the tag in the site's frame, or one of its two angles.
 *
 * @param azimuthRadians anticlockwise from +x
 * @param elevationRadians up from the horizontal
 */
public record Sighting(Point receiver, OptionalDouble azimuthRadians, OptionalDouble elevationRadians) {
    /** Nearer than this a tag has no direction. */
    private static final double NEAREST_M = 1e-6;

    /** Whether this gives a whole direction in so many dimensions. */
    public boolean isWhole(int dimensions) {
        return azimuthRadians.isPresent() && (dimensions == 2 || elevationRadians.isPresent());
    }

    /** The unit vector of a whole direction. */
    public Bearing bearing() {
        double azimuth = azimuthRadians.orElseThrow();
        double elevation = elevationRadians.orElse(0);
        double level = Math.cos(elevation);
        return new Bearing(
                receiver, new Point(level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation)));
    }

    /** Returns a measurement for each angle. A residual is the chord 2 sin(Δ / 2), whose square is 2 − 2 cos Δ and so has no seam. */
    public List<Measurement> angles() {
        List<Measurement> angles = new ArrayList<>(2);
        if (azimuthRadians.isPresent()) {
            angles.add(this::azimuthResidual);
        }
        if (elevationRadians.isPresent()) {
            angles.add(this::elevationResidual);
        }
        return angles;
    }

    /** Residuals whose squares sum to 2 − 2 ûᵀu: the von Mises-Fisher log-likelihood as least squares. */
    public List<Measurement> chords() {
        if (!isWhole(3)) {
            return angles();
        }
        Bearing measured = bearing();
        List<Measurement> chords = new ArrayList<>(3);
        for (int i = 0; i < 3; i++) {
            int coordinate = i;
            chords.add((p, gradient) -> direction(coordinate, p, gradient) - measured.direction(coordinate));
        }
        return chords;
    }

    private double direction(int coordinate, double[] p, double[] gradient) {
        double x = p[0] - receiver.x();
        double y = p[1] - receiver.y();
        double z = p[2] - receiver.z();
        double inverse = inverse(Math.sqrt(x * x + y * y + z * z));
        double part = (coordinate == 0 ? x : coordinate == 1 ? y : z) * inverse;
        gradient[0] = -part * x * inverse * inverse;
        gradient[1] = -part * y * inverse * inverse;
        gradient[2] = -part * z * inverse * inverse;
        gradient[coordinate] += inverse;
        return part;
    }

    private double azimuthResidual(double[] p, double[] gradient) {
        double x = p[0] - receiver.x();
        double y = p[1] - receiver.y();
        double inverse = inverse(Math.sqrt(x * x + y * y));
        double half = (Math.atan2(y, x) - azimuthRadians.getAsDouble()) / 2;
        double slope = Math.cos(half) * inverse * inverse;
        // Straight up, every azimuth is the same direction.
        double level = Math.cos(elevationRadians.orElse(0));
        gradient[0] = -level * slope * y;
        gradient[1] = level * slope * x;
        gradient[2] = 0;
        return level * 2 * Math.sin(half);
    }

    private double elevationResidual(double[] p, double[] gradient) {
        double x = p[0] - receiver.x();
        double y = p[1] - receiver.y();
        double z = p[2] - receiver.z();
        double levelM = Math.sqrt(x * x + y * y);
        double inverse = inverse(Math.sqrt(levelM * levelM + z * z));
        double half = (Math.atan2(z, levelM) - elevationRadians.getAsDouble()) / 2;
        double slope = Math.cos(half) * inverse * inverse;
        gradient[0] = -slope * z * x * inverse(levelM);
        gradient[1] = -slope * z * y * inverse(levelM);
        gradient[2] = slope * levelM;
        return 2 * Math.sin(half);
    }

    private static double inverse(double lengthM) {
        return lengthM < NEAREST_M ? 0 : 1 / lengthM;
    }
}
