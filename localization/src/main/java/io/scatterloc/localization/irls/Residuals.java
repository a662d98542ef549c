package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurement;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.model.site.Point;
import java.util.List;

/**
 * Each measurement's {@link Measurement#residual}, with angles scaled to metres. Links share their radios, so the leg to
 * each radio is worked out once: 6 square roots for two receivers and four transmitters, and not 24.
 */
final class Residuals {
    private List<Measurement> terms = List.of();
    private List<Point> radios = List.of();
    private int ranges;
    private int cones;
    private double metresPerSine;

    /** For each range and cone, its radios' places in the list, and what it measured. */
    private int[] receivers = new int[0];

    private int[] transmitters = new int[0];
    private double[] lengthsM = new double[0];

    /** For each radio: the unit vector toward the tag, and then the distance and its inverse. */
    private double[][] legs = new double[0][];

    void load(Measurements measurements, double angleScaleM) {
        terms = measurements.all();
        radios = measurements.radios();
        ranges = measurements.ranges().size();
        cones = measurements.cones().size();
        metresPerSine = angleScaleM;
        if (receivers.length < terms.size() || legs.length < radios.size()) {
            receivers = new int[terms.size()];
            transmitters = new int[terms.size()];
            lengthsM = new double[terms.size()];
            legs = new double[radios.size()][5];
        }
        for (int i = 0; i < ranges; i++) {
            Range range = measurements.ranges().get(i);
            receivers[i] = radios.indexOf(range.receiver());
            transmitters[i] = radios.indexOf(range.transmitter());
            lengthsM[i] = range.lengthM();
        }
        for (int i = 0; i < cones; i++) {
            receivers[ranges + i] = radios.indexOf(measurements.cones().get(i).receiver());
        }
    }

    /** Writes the residuals and gradients for a tag at {@code p}, in the order of {@link Measurements#all}. */
    void at(double[] p, double[] residuals, double[][] gradients) {
        for (int k = 0; k < radios.size(); k++) {
            aim(radios.get(k), p, legs[k]);
        }
        for (int i = 0; i < ranges; i++) {
            double[] inward = legs[transmitters[i]];
            double[] onward = legs[receivers[i]];
            residuals[i] = inward[3] + onward[3] - lengthsM[i];
            gradients[i][0] = inward[0] + onward[0];
            gradients[i][1] = inward[1] + onward[1];
            gradients[i][2] = inward[2] + onward[2];
        }
        for (int i = ranges; i < terms.size(); i++) {
            double[] gradient = gradients[i];
            double residual = i < ranges + cones
                    ? ((Cone) terms.get(i)).residualToward(legs[receivers[i]], legs[receivers[i]][4], gradient)
                    : terms.get(i).residual(p, gradient);
            residuals[i] = metresPerSine * residual;
            gradient[0] *= metresPerSine;
            gradient[1] *= metresPerSine;
            gradient[2] *= metresPerSine;
        }
    }

    private static void aim(Point radio, double[] p, double[] leg) {
        double x = p[0] - radio.x();
        double y = p[1] - radio.y();
        double z = p[2] - radio.z();
        double distanceM = Math.sqrt(x * x + y * y + z * z);
        double inverse = distanceM < Cone.NEAREST_M ? 0 : 1 / distanceM;
        leg[0] = x * inverse;
        leg[1] = y * inverse;
        leg[2] = z * inverse;
        leg[3] = distanceM;
        leg[4] = inverse;
    }
}
