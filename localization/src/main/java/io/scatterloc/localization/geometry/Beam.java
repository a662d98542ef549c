package io.scatterloc.localization.geometry;

import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What any array but an even line measures of one link: the direction cosines along the axes that it spans, at each of
 * the link's lobes. A place is compared with the lobe that suits it best, as it is with the nearest alias of a {@link
 * Cone}. One thread uses an instance.
 *
 * <p>Steering off a lobe by Δ along an axis costs the share (2π · rms offset · Δ / λ)² of its power, and a rival lobe has
 * lost 1 − share already. Each residual is the root of such a loss, given as the error in sin θ that would cost the
 * paper's line as much. So one weight serves every array, and a wider array counts for more.
 */
public final class Beam {
    /** The rms offset, in wavelengths, of four elements that stand half a wavelength apart. */
    private static final double LINE_RMS_WAVELENGTHS = Math.sqrt(5) / 4;

    /** Directions closer than this lead a search to the same place. */
    private static final double SAME_DIRECTION = 0.08;

    /** A line that climbs more than this has no level bearings to speak of. */
    private static final double LEVEL_SINE = 0.1;

    private final Point receiver;
    private final AntennaArray array;
    private final ArrayShape shape;
    private final Point arrayAxis;
    private final Point[] axes;
    private final double[] weights;
    private final double[][] cosines;
    private final double[] losses;
    private final List<Measurement> terms = new ArrayList<>();

    /** The place last asked about, with the unit vector toward it, its cosines, its inverse distance and its lobe. */
    private final double[] place = {Double.NaN, 0, 0};

    private final double[] unit = new double[3];
    private final double[] seen = new double[3];
    private double inverse;
    private int nearest;

    /**
     * @param array as it acts
     * @param shape in the array's own frame
     * @param scale the array's size against that for which the lobes were found
     * @param lobes at least one
     */
    public Beam(
            Point receiver, AntennaArray array, ArrayShape shape, double wavelengthM, double scale, List<Lobe> lobes) {
        this.receiver = receiver;
        this.array = array;
        this.shape = shape;
        arrayAxis = new Point(1, 0).turned(array.axisRadians());
        axes = new Point[shape.dimensions()];
        weights = new double[axes.length];
        cosines = new double[lobes.size()][3];
        for (int i = 0; i < axes.length; i++) {
            int axis = i;
            axes[i] = shape.axes().get(i).turned(array.axisRadians());
            weights[i] = shape.rmsM().get(i) / wavelengthM / LINE_RMS_WAVELENGTHS;
            for (int k = 0; k < cosines.length; k++) {
                cosines[k][i] = shape.cosine(i, lobes.get(k).direction()) / scale;
            }
            terms.add((p, gradient) -> offLobe(axis, p, gradient));
        }
        losses = new double[lobes.size()];
        Arrays.setAll(
                losses, k -> Math.sqrt(Math.max(0, 1 - lobes.get(k).share())) / (2 * Math.PI * LINE_RMS_WAVELENGTHS));
        terms.add(this::lossOfLobe);
    }

    public Point receiver() {
        return receiver;
    }

    /** Returns a measurement for each axis that the array sees, and last the lobe's own loss, which places nothing. */
    public List<Measurement> terms() {
        return terms;
    }

    /** Moves a point that lies behind the array onto its axis. */
    void keepInFront(double[] p) {
        Cone.keepInFront(receiver, arrayAxis, array.facing(), p);
    }

    /** Adds the whole directions that the lobes stand for, leaving out those that the list has already. */
    void addBearings(List<Bearing> bearings) {
        if (axes.length == 1 && Math.abs(axes[0].z()) > LEVEL_SINE) {
            return;
        }
        // A level array's two sides have one azimuth, and the searches try the heights for themselves.
        int sides = axes.length == 3
                        || (axes.length == 2 && Math.abs(shape.axes().get(2).z()) > 1 - 1e-3)
                ? 1
                : 2;
        double[] own = new double[3];
        for (double[] lobe : cosines) {
            for (int side = 0; side < sides; side++) {
                shape.complete(lobe, 1 - 2 * side, own);
                Point toward = new Point(own[0], own[1], own[2]).turned(array.axisRadians());
                if (!isAmong(bearings, toward)) {
                    bearings.add(new Bearing(receiver, toward));
                }
            }
        }
    }

    private boolean isAmong(List<Bearing> bearings, Point toward) {
        for (Bearing other : bearings) {
            double x = other.direction(0) - toward.x();
            double y = other.direction(1) - toward.y();
            if (x * x + y * y < SAME_DIRECTION * SAME_DIRECTION
                    && other.receiver().equals(receiver)) {
                return true;
            }
        }
        return false;
    }

    private double offLobe(int axis, double[] p, double[] gradient) {
        aim(p);
        double slope = weights[axis] * inverse;
        gradient[0] = slope * (axes[axis].x() - seen[axis] * unit[0]);
        gradient[1] = slope * (axes[axis].y() - seen[axis] * unit[1]);
        gradient[2] = slope * (axes[axis].z() - seen[axis] * unit[2]);
        return weights[axis] * (seen[axis] - cosines[nearest][axis]);
    }

    private double lossOfLobe(double[] p, double[] gradient) {
        aim(p);
        Arrays.fill(gradient, 0);
        return losses[nearest];
    }

    private void aim(double[] p) {
        if (p[0] == place[0] && p[1] == place[1] && p[2] == place[2]) {
            return;
        }
        System.arraycopy(p, 0, place, 0, place.length);
        double x = p[0] - receiver.x();
        double y = p[1] - receiver.y();
        double z = p[2] - receiver.z();
        double distanceM = Math.sqrt(x * x + y * y + z * z);
        inverse = distanceM < Cone.NEAREST_M ? 0 : 1 / distanceM;
        unit[0] = x * inverse;
        unit[1] = y * inverse;
        unit[2] = z * inverse;
        for (int i = 0; i < axes.length; i++) {
            seen[i] = unit[0] * axes[i].x() + unit[1] * axes[i].y() + unit[2] * axes[i].z();
        }
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < cosines.length; k++) {
            double sum = losses[k] * losses[k];
            for (int i = 0; i < axes.length; i++) {
                double residual = weights[i] * (seen[i] - cosines[k][i]);
                sum += residual * residual;
            }
            if (sum < least) {
                least = sum;
                nearest = k;
            }
        }
    }
}
