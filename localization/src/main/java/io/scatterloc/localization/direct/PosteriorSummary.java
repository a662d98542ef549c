package io.scatterloc.localization.direct;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import java.util.Arrays;

/** Reduces a posterior to a fix. */
final class PosteriorSummary {
    private static final int MEDIAN_STEPS = 8;
    private static final int RADIUS_RINGS = 1024;
    private static final int HEIGHT_SLICES = 192;
    private static final double COVERAGE = 0.95;

    /** A mirror image or another lobe with this share of the mass is nearly as likely as the fix. */
    private static final double RIVAL_MASS = 0.2;

    /** The median has settled once a step is this share of the cells' harmonic mean distance from it. */
    private static final double SETTLED = 0.01;

    private final Posterior posterior;
    private final Cells cells;
    private final ReceiverView[] receivers;
    private final double halfDiagonalM;
    private final Area area;

    /** The cells that hold mass, side by side, so that the loops over them are short and vectorise. */
    private final double[] xs;

    private final double[] ys;
    private final double[] sizesM;
    private final double[] masses;
    private int count;

    private final double[] scratch;
    private final double[] rings = new double[RADIUS_RINGS];
    private final double[] changes = new double[HEIGHT_SLICES + 1];

    PosteriorSummary(Area area, Posterior posterior, PacketLikelihood likelihood) {
        this.posterior = posterior;
        cells = posterior.cells;
        receivers = likelihood.receivers;
        halfDiagonalM = posterior.halfDiagonalM();
        this.area = area;
        xs = new double[cells.x.length];
        ys = new double[xs.length];
        sizesM = new double[xs.length];
        masses = new double[xs.length];
        scratch = new double[xs.length];
    }

    /** Takes the posterior as it now stands. */
    void load() {
        count = posterior.heldCount;
        for (int i = 0; i < count; i++) {
            int cell = posterior.held[i];
            xs[i] = cells.x[cell];
            ys[i] = cells.y[cell];
            sizesM[i] = halfDiagonalM / (1 << cells.level[cell]);
            masses[i] = posterior.mass(cell);
        }
    }

    /**
     * Returns the geometric median, which minimises the expected error. With one mode that is nearly the mean; with two,
     * it stays on the likelier, where the mean would fall between them. The height is the mean, with places near the median counting most.
     */
    Point median() {
        int top = 0;
        while (cells.misfit[posterior.held[top]] > posterior.leastMisfit()) {
            top++;
        }
        double x = xs[top];
        double y = ys[top];
        double total = 0;
        // This is Weiszfeld's iteration, in which a cell is never nearer than its own size.
        boolean settled = false;
        for (int step = 0; step < MEDIAN_STEPS && !settled; step++) {
            pulls(x, y);
            double sumX = 0;
            double sumY = 0;
            total = 0;
            for (int i = 0; i < count; i++) {
                sumX += scratch[i] * xs[i];
                sumY += scratch[i] * ys[i];
                total += scratch[i];
            }
            settled = length(sumX - total * x, sumY - total * y) < SETTLED;
            x = sumX / total;
            y = sumY / total;
        }
        double sumZ = 0;
        for (int i = 0; i < count && area.solvesHeight(); i++) {
            sumZ += scratch[i] * cells.z[posterior.held[i]];
        }
        return new Point(x, y, area.solvesHeight() ? sumZ / total : area.lowestM());
    }

    /** Writes each cell's mass over its distance from a place to the scratch. */
    private void pulls(double x, double y) {
        for (int i = 0; i < count; i++) {
            scratch[i] = masses[i] / (length(xs[i] - x, ys[i] - y) + sizesM[i]);
        }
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
        Arrays.fill(changes, 0);
        for (int i = 0; i < count; i++) {
            int cell = posterior.held[i];
            double centre = (cells.z[cell] - area.lowestM()) * (HEIGHT_SLICES / spanM);
            double half = 0.5 * HEIGHT_SLICES / cells.layers[cell];
            int from = Math.max(0, Math.min(HEIGHT_SLICES - 1, (int) (centre - half + 0.5)));
            int to = Math.max(from + 1, Math.min(HEIGHT_SLICES, (int) (centre + half + 0.5)));
            double each = masses[i] / (to - from);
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
        for (int i = 0; i < count; i++) {
            if (length(xs[i] - place.x(), ys[i] - place.y()) > 2 * halfDiagonalM
                    && !receiver.sameLobe(toward, xs[i], ys[i], cells.z[posterior.held[i]])) {
                mass += masses[i];
            }
        }
        return mass;
    }

    /** The mass is gathered in thin rings, out to the farthest cell. A cell is never nearer than its own size. */
    private double radiusM(double x, double y) {
        for (int i = 0; i < count; i++) {
            scratch[i] = Math.max(length(xs[i] - x, ys[i] - y), sizesM[i]);
        }
        double farthestM = 0;
        for (int i = 0; i < count; i++) {
            farthestM = scratch[i] > farthestM ? scratch[i] : farthestM;
        }
        Arrays.fill(rings, 0);
        double ringsPerM = RADIUS_RINGS / farthestM;
        for (int i = 0; i < count; i++) {
            rings[Math.min(RADIUS_RINGS - 1, (int) (scratch[i] * ringsPerM))] += masses[i];
        }
        int taken = 0;
        for (double inside = 0; inside < COVERAGE && taken < RADIUS_RINGS; ) {
            inside += rings[taken++];
        }
        return farthestM * taken / RADIUS_RINGS;
    }

    /** The mass nearer to the fix's image in the array's axis than to the axis. Close to the axis the two are one place. */
    private double mirrorMass(ReceiverView receiver, double x, double y) {
        double side = receiver.leftM(x, y);
        if (Math.abs(side) <= halfDiagonalM) {
            return 0;
        }
        double mass = 0;
        for (int i = 0; i < count; i++) {
            mass += receiver.leftM(xs[i], ys[i]) * side < -0.5 * side * side ? masses[i] : 0;
        }
        return mass;
    }

    private static double length(double x, double y) {
        return Math.sqrt(x * x + y * y);
    }
}
