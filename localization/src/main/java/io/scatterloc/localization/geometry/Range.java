package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;

/** The length of the path from a transmitter, by way of the tag, to a receiver: an ellipse with the two as foci. */
public record Range(Point transmitter, Point receiver, double lengthM) implements Measurement {
    public Point centre() {
        return new Point(
                (transmitter.x() + receiver.x()) / 2,
                (transmitter.y() + receiver.y()) / 2,
                (transmitter.z() + receiver.z()) / 2);
    }

    /** The length that a tag at {@code p} = (x, y, z) would give, less the measured one; and the gradient of that. */
    @Override
    public double residual(double[] p, double[] gradient) {
        gradient[0] = 0;
        gradient[1] = 0;
        gradient[2] = 0;
        return addLeg(transmitter, p, gradient) + addLeg(receiver, p, gradient) - lengthM;
    }

    private static double addLeg(Point node, double[] p, double[] gradient) {
        double x = p[0] - node.x();
        double y = p[1] - node.y();
        double z = p[2] - node.z();
        double length = Math.sqrt(x * x + y * y + z * z);
        double inverse = length > 0 ? 1 / length : 0;
        gradient[0] += x * inverse;
        gradient[1] += y * inverse;
        gradient[2] += z * inverse;
        return length;
    }
}
