package io.scatterloc.localization.direct;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;

/** Reduces a posterior to a fix. */
final class PosteriorSummary {
    private static final int MEDIAN_STEPS = 8;
    private static final int RADIUS_STEPS = 10;
    private static final int HEIGHT_SLICES = 192;
    private static final double COVERAGE = 0.95;

    /** A mirror image or another lobe with this share of the mass is nearly as likely as the fix. */
    private static final double RIVAL_MASS = 0.2;

    private final Cells cells;
    private final ReceiverView[] receivers;
    private final double halfDiagonalM;
    private final Area area;
    private final double[] distancesM;

    PosteriorSummary(Area area, Posterior posterior, PacketLikelihood likelihood) {
        cells = posterior.cells;
        receivers = likelihood.receivers;
        halfDiagonalM = posterior.halfDiagonalM();
        this.area = area;
        distancesM = new double[cells.x.length];
    }

    /**
     * Returns the geometric median, which minimises the expected error. With one mode that is nearly the mean; with two,
     * it stays on the likelier, where the mean would fall between them. The height is the mean, with places near the median counting most.
     */
    Point median() {
        int top = 0;
        for (int i = 1; i < cells.count; i++) {
            top = cells.misfit[i] < cells.misfit[top] ? i : top;
        }
        double x = cells.x[top];
        double y = cells.y[top];
        double z = cells.z[top];
        // This is Weiszfeld's iteration, in which a cell is never nearer than its own size.
        for (int step = 0; step < MEDIAN_STEPS; step++) {
            double sumX = 0;
            double sumY = 0;
            double sumZ = 0;
            double total = 0;
            for (int i = 0; i < cells.count; i++) {
                double weight = cells.mass[i] > 0 ? cells.mass[i] / (cells.distance(i, x, y) + sizeM(i)) : 0;
                sumX += weight * cells.x[i];
                sumY += weight * cells.y[i];
                sumZ += weight * cells.z[i];
                total += weight;
            }
            x = sumX / total;
            y = sumY / total;
            z = sumZ / total;
        }
        return new Point(x, y, area.solvesHeight() ? z : area.lowestM());
    }

    /** Returns a fix at a position, with the bounds that hold 95% of the posterior, given the posterior's own median. */
    Fix fixAt(Point position, Point median) {
        double x = position.x();
        double y = position.y();
        boolean ambiguous = false;
        for (ReceiverView receiver : receivers) {
            ambiguous |= receiver.hasMirrorImage() && mirrorMass(receiver, x, y) > RIVAL_MASS;
            ambiguous |= receiver.hasGratingLobes() && otherLobesMass(receiver, median) > RIVAL_MASS;
        }
        Fix fix = new Fix(position, radiusM(x, y), ambiguous);
        return area.solvesHeight() ? fix.withHeight95(height95M(position.z())) : fix;
    }

    /** Each cell's mass is spread evenly over its thickness, and the heights' distribution is read in thin slices. */
    private double height95M(double z) {
        double spanM = area.highestM() - area.lowestM();
        double[] changes = new double[HEIGHT_SLICES + 1];
        for (int i = 0; i < cells.count; i++) {
            double centre = (cells.z[i] - area.lowestM()) * (HEIGHT_SLICES / spanM);
            double half = 0.5 * HEIGHT_SLICES / cells.layers[i];
            int from = Math.max(0, Math.min(HEIGHT_SLICES - 1, (int) (centre - half + 0.5)));
            int to = Math.max(from + 1, Math.min(HEIGHT_SLICES, (int) (centre + half + 0.5)));
            double each = cells.mass[i] / (to - from);
            changes[from] += each;
            changes[to] -= each;
        }
        for (int slice = 1; slice < HEIGHT_SLICES; slice++) {
            changes[slice] += changes[slice - 1];
        }
        // The slices farthest from z are dropped, from either end, until the rest only just hold enough.
        double sliceM = spanM / HEIGHT_SLICES;
        double outside = 0;
        for (int low = 0, high = HEIGHT_SLICES - 1; ; ) {
            double belowM = z - area.lowestM() - low * sliceM;
            double aboveM = area.lowestM() + (high + 1) * sliceM - z;
            outside += changes[belowM > aboveM ? low++ : high--];
            if (outside > 1 - COVERAGE || low > high) {
                return Math.max(belowM, aboveM);
            }
        }
    }

    /** Returns the mass that lies in other lobes of an array than a place does, and in other columns. */
    private double otherLobesMass(ReceiverView receiver, Point place) {
        Point toward = receiver.toward(place.x(), place.y(), place.z());
        double mass = 0;
        for (int i = 0; i < cells.count; i++) {
            if (cells.distance(i, place.x(), place.y()) > 2 * halfDiagonalM
                    && !receiver.sameLobe(toward, receiver.toward(cells.x[i], cells.y[i], cells.z[i]))) {
                mass += cells.mass[i];
            }
        }
        return mass;
    }

    private double sizeM(int cell) {
        return halfDiagonalM / (1 << cells.level[cell]);
    }

    private double radiusM(double x, double y) {
        double low = 0;
        double high = 0;
        for (int i = 0; i < cells.count; i++) {
            distancesM[i] = Math.max(cells.distance(i, x, y), sizeM(i));
            high = Math.max(high, distancesM[i]);
        }
        for (int step = 0; step < RADIUS_STEPS; step++) {
            double middle = (low + high) / 2;
            double inside = 0;
            for (int i = 0; i < cells.count; i++) {
                inside += distancesM[i] <= middle ? cells.mass[i] : 0;
            }
            if (inside < COVERAGE) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /** The mass nearer to the fix's image in the array's axis than to the axis. Close to the axis the two are one place. */
    private double mirrorMass(ReceiverView receiver, double x, double y) {
        double side = receiver.leftM(x, y);
        double mass = 0;
        for (int i = 0; i < cells.count && Math.abs(side) > halfDiagonalM; i++) {
            mass += receiver.leftM(cells.x[i], cells.y[i]) / side < -0.5 ? cells.mass[i] : 0;
        }
        return mass;
    }
}
