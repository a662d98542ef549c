package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.linear.Spiral;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evenly spread points in the direction cosines that an array sees, and which of them are neighbours. A line has equal
 * steps in sin θ. A plane has Fibonacci's lattice on the unit disc, and a solid has it on the sphere.
 */
final class Lattice {
    /**
     * A step turns the elements' rms phase by at most this. No direction is over 0.7 steps from a point, which then shows
     * at least 1 − (0.7 · 0.4)² = 92% of its beam's power.
     */
    private static final double STEP_RADIANS = 0.4;

    /** A surface's steps may be this many of a line's, since a lobe is refined off the lattice afterwards. */
    private static final int SURFACE_COARSENING = 8;

    /** This bounds time and memory. It is reached at an rms offset of 4.6 wavelengths in a plane, and 2.3 in a solid. */
    private static final int MOST_POINTS = 16_384;

    /** Within this many steps a point of Fibonacci's lattice has six to eight others, on all sides. */
    private static final double NEIGHBOUR_STEPS = 1.6;

    /** For each point, its cosines along the three axes of the {@link ArrayShape}. Those that are not seen are 0. */
    final double[][] cosines;

    final int[][] neighbours;

    /** The distance between neighbours. */
    final double step;

    /** @param points on a line; other shapes take their fineness from it, and a wide array gets more */
    Lattice(int points, Steering steering) {
        ArrayShape shape = ArrayShape.of(steering.array());
        double widestStep = widestStep(steering, shape);
        if (steering.array().isEvenLine()) {
            // Elements over half a wavelength apart see the same phases at several sines, so one period is enough.
            double wavelengths = steering.radiansPerM() * steering.array().spacingM() / (2 * Math.PI);
            int size = steering.elements() == 1 ? 1 : points;
            step = Math.min(1, 0.5 / wavelengths) * 2 / size;
            cosines = line(size, step);
            neighbours = chain(size, wavelengths >= 0.5 - 1.0 / size);
        } else if (shape.dimensions() == 1) {
            int half = (int) Math.min(MOST_POINTS / 2.0, Math.max(points / 2.0, 1 / widestStep));
            step = 1.0 / half;
            cosines = line(2 * half + 1, step);
            neighbours = chain(cosines.length, false);
        } else {
            boolean solid = shape.dimensions() == 3;
            double area = area(shape);
            double wanted = Math.min(widestStep, SURFACE_COARSENING * 2.0 / Math.max(points, 64));
            int size = (int) Math.min(MOST_POINTS, area / (wanted * wanted));
            step = Math.sqrt(area / size);
            cosines = spiral(size, solid);
            neighbours = IntStream.range(0, size).mapToObj(this::near).toArray(int[][]::new);
        }
    }

    /** Whether the bound on the points still leaves a step as fine as the array's lobes need. */
    static boolean resolves(Steering steering) {
        ArrayShape shape = ArrayShape.of(steering.array());
        double step = widestStep(steering, shape);
        return (shape.dimensions() < 2 ? 2 / step : area(shape) / (step * step)) <= MOST_POINTS;
    }

    private static double widestStep(Steering steering, ArrayShape shape) {
        return STEP_RADIANS / (steering.radiansPerM() * shape.widestRmsM());
    }

    private static double area(ArrayShape shape) {
        return shape.dimensions() == 3 ? 4 * Math.PI : Math.PI;
    }

    private static double[][] line(int size, double step) {
        double[][] points = new double[size][3];
        for (int i = 0; i < size; i++) {
            int fromBroadside = i - size / 2;
            points[i][0] = Math.max(-1, Math.min(1, step * fromBroadside));
        }
        return points;
    }

    /** In a circle the last point is the first one's neighbour, as it is from half-wavelength spacing up. */
    private static int[][] chain(int size, boolean circle) {
        int[][] chain = new int[size][];
        Arrays.setAll(
                chain,
                i -> IntStream.of(i - 1, i + 1)
                        .filter(other -> circle || (other >= 0 && other < size))
                        .map(other -> Math.floorMod(other, size))
                        .toArray());
        return chain;
    }

    private static double[][] spiral(int size, boolean sphere) {
        double[][] points = new double[size][];
        for (int i = 0; i < size; i++) {
            double share = (i + 0.5) / size;
            Point point = sphere ? Spiral.onSphere(share, i) : Spiral.onDisc(share, i);
            points[i] = new double[] {point.x(), point.y(), point.z()};
        }
        return points;
    }

    /** The spiral's share grows by at most 2 for each unit of distance, so only that many indices need be tried. */
    private int[] near(int index) {
        double reach = NEIGHBOUR_STEPS * step;
        int window = (int) (2 * reach * cosines.length) + 1;
        return IntStream.range(Math.max(0, index - window), Math.min(cosines.length, index + window + 1))
                .filter(other -> other != index && squaredDistance(cosines[index], cosines[other]) <= reach * reach)
                .toArray();
    }

    static double squaredDistance(double[] a, double[] b) {
        return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
    }
}
