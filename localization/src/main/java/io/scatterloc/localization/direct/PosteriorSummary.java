package io.scatterloc.localization.direct;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Point;

/** Reduces a posterior to a fix. */
final class PosteriorSummary {
    private static final int MEDIAN_STEPS = 8;
    private static final int RADIUS_STEPS = 10;
    private static final double COVERAGE = 0.95;

    /** A mirror image with this share of the mass is nearly as likely as the fix. */
    private static final double RIVAL_MASS = 0.2;

    private final Cells cells;
    private final ReceiverView[] receivers;
    private final double halfDiagonalM;
    private final double heightM;
    private final double[] distancesM;

    PosteriorSummary(Posterior posterior, PacketLikelihood likelihood) {
        cells = posterior.cells;
        receivers = likelihood.receivers;
        halfDiagonalM = posterior.halfDiagonalM();
        heightM = posterior.heightM;
        distancesM = new double[cells.x.length];
    }

    /**
     * Returns the geometric median, which minimises the expected error. With one mode that is nearly the mean; with two,
     * it stays on the likelier, where the mean would fall between them.
     */
    Point median() {
        int top = 0;
        for (int i = 1; i < cells.count; i++) {
            top = cells.misfit[i] < cells.misfit[top] ? i : top;
        }
        double x = cells.x[top];
        double y = cells.y[top];
        // This is Weiszfeld's iteration, in which a cell is never nearer than its own size.
        for (int step = 0; step < MEDIAN_STEPS; step++) {
            double sumX = 0;
            double sumY = 0;
            double total = 0;
            for (int i = 0; i < cells.count; i++) {
                double weight = cells.mass[i] > 0 ? cells.mass[i] / (cells.distance(i, x, y) + sizeM(i)) : 0;
                sumX += weight * cells.x[i];
                sumY += weight * cells.y[i];
                total += weight;
            }
            x = sumX / total;
            y = sumY / total;
        }
        return new Point(x, y, heightM);
    }

    /** Returns a fix at a position, with the radius that holds 95% of the posterior. */
    Fix fixAt(Point position) {
        double x = position.x();
        double y = position.y();
        boolean ambiguous = false;
        for (ReceiverView receiver : receivers) {
            ambiguous |= receiver.measuresAngle() && mirrorMass(receiver, x, y) > RIVAL_MASS;
        }
        return new Fix(position, radiusM(x, y), ambiguous);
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
