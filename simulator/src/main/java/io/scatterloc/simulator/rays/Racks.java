package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;
import java.util.List;

/** Loaded racks, as blocks of a lossy medium that weakens and delays a wave in proportion to its way through them. */
final class Racks {
    /** The loss is assumed, for mixed goods: crossing a rack's depth then costs 8 dB. */
    static final double LOSS_DB_PER_M = 9;

    /** The refractive index is assumed too, for goods that are mostly air, cardboard and plastic. */
    static final double REFRACTIVE_INDEX = 1.3;

    private final Box shell;
    private final List<Box> boxes;

    Racks(Box shell, List<Box> boxes) {
        this.shell = shell;
        this.boxes = List.copyOf(boxes);
    }

    static double gain(double insideM) {
        return insideM == 0 ? 1 : Math.exp(-Math.log(10) / 20 * LOSS_DB_PER_M * insideM);
    }

    static double delayM(double insideM) {
        return (REFRACTIVE_INDEX - 1) * insideM;
    }

    /** The metres within racks of the path from a point to another or to its image, bouncing off the shell on the way. */
    double insideM(Point from, Point image) {
        double leftM = from.distanceTo(image);
        if (boxes.isEmpty() || leftM == 0) {
            return 0;
        }
        double[] at = Box.coordinates(from);
        double[] direction = Box.coordinates(image);
        double[] inverse = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            direction[axis] = (direction[axis] - at[axis]) / leftM;
            inverse[axis] = 1 / direction[axis];
        }
        double insideM = 0;
        while (leftM > 0) {
            int struck = 0;
            double stretchM = leftM;
            for (int axis = 0; axis < 3; axis++) {
                double face = direction[axis] > 0 ? shell.high(axis) : shell.low(axis);
                double toFaceM = (face - at[axis]) * inverse[axis];
                if (direction[axis] != 0 && toFaceM < stretchM) {
                    stretchM = Math.max(0, toFaceM);
                    struck = axis;
                }
            }
            for (Box box : boxes) {
                insideM += box.chordM(at, inverse, stretchM);
            }
            for (int axis = 0; axis < 3; axis++) {
                at[axis] += stretchM * direction[axis];
            }
            direction[struck] = -direction[struck];
            inverse[struck] = -inverse[struck];
            leftM -= stretchM;
        }
        return insideM;
    }
}
