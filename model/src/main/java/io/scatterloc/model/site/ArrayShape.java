package io.scatterloc.model.site;

import static io.scatterloc.model.site.AntennaArray.ROUNDING_M;

import java.util.Comparator;
import java.util.List;

/**
 * The space that an array's elements span. The array measures a direction's cosine along each axis of that space, and
 * nothing across it: a line sees a cone, a plane cannot tell its two sides apart, and a solid sees the whole direction.
 *
 * @param dimensions 0 for a lone antenna, 1 for a line, 2 for a plane and 3 for a solid
 * @param axes three orthonormal vectors in the array's own frame, of which the first {@code dimensions} span the
 *     elements. Each points toward +x, or if it has no such part toward +y, or else up. A line's second axis is level
 * @param rmsM the elements' rms offset along each axis, to which the resolution along that axis is proportional
 */
public record ArrayShape(int dimensions, List<Point> axes, List<Double> rmsM) {
    /** A unit vector's part under this is rounding error. */
    private static final double NEGLIGIBLE = 1e-6;

    /** Finds the axes by Gram and Schmidt's method, each time from the longest baseline that is left. */
    public static ArrayShape of(AntennaArray array) {
        List<Point> offsetsM = array.offsetsM();
        List<Point> baselinesM = offsetsM.stream()
                .flatMap(one -> offsetsM.stream().map(one::minus))
                .toList();
        Point first = array.elements() > 1 ? unit(longest(baselinesM)) : new Point(1, 0);
        Point across = longest(baselinesM.stream()
                .map(baseline -> baseline.minus(first.times(dot(baseline, first))))
                .toList());
        // Two elements that each lie within the rounding of a line or a plane can be twice as far apart across it.
        boolean line = across.length() <= 2 * ROUNDING_M;
        Point level = new Point(-first.y(), first.x());
        Point second = unit(!line ? across : level.length() > NEGLIGIBLE ? level : new Point(0, 1));
        Point third = unit(new Point(
                first.y() * second.z() - first.z() * second.y(),
                first.z() * second.x() - first.x() * second.z(),
                first.x() * second.y() - first.y() * second.x()));
        boolean flat = baselinesM.stream().allMatch(baseline -> dot(baseline, third) <= 2 * ROUNDING_M);
        List<Point> axes = List.of(first, second, third);
        return new ArrayShape(
                array.elements() == 1 ? 0 : line ? 1 : flat ? 2 : 3,
                axes,
                axes.stream().map(axis -> rmsAlong(axis, offsetsM)).toList());
    }

    /** Returns a vector's part along one of the axes. */
    public double part(int axis, Point vector) {
        return dot(axes.get(axis), vector);
    }

    /** Returns a direction's cosine along one of the axes. */
    public double cosine(int axis, Direction direction) {
        return part(axis, new Point(direction.along(), direction.left(), direction.up()));
    }

    /**
     * Writes a unit vector, in the array's own frame, that has these cosines along the axes that the array sees.
     *
     * @param side +1 or −1: the sign of the rest, which lies along the first axis that the array does not see
     */
    public void complete(double[] cosines, int side, double[] unit) {
        double squared = 0;
        for (int i = 0; i < dimensions; i++) {
            squared += cosines[i] * cosines[i];
        }
        double scale = squared > 1 || (dimensions == 3 && squared > 0) ? 1 / Math.sqrt(squared) : 1;
        unit[0] = 0;
        unit[1] = 0;
        unit[2] = 0;
        for (int i = 0; i <= Math.min(2, dimensions); i++) {
            double part = i < dimensions ? scale * cosines[i] : side * Math.sqrt(Math.max(0, 1 - squared));
            Point axis = axes.get(i);
            unit[0] += part * axis.x();
            unit[1] += part * axis.y();
            unit[2] += part * axis.z();
        }
    }

    public double widestRmsM() {
        return Math.max(rmsM.get(0), Math.max(rmsM.get(1), rmsM.get(2)));
    }

    private static double rmsAlong(Point axis, List<Point> offsetsM) {
        return Math.sqrt(offsetsM.stream()
                        .mapToDouble(offset -> Math.pow(dot(offset, axis), 2))
                        .sum()
                / offsetsM.size());
    }

    private static Point longest(List<Point> vectors) {
        return vectors.stream().max(Comparator.comparingDouble(Point::length)).orElseThrow();
    }

    private static Point unit(Point vector) {
        Point unit = vector.times(1 / vector.length());
        double lead =
                Math.abs(unit.x()) > NEGLIGIBLE ? unit.x() : Math.abs(unit.y()) > NEGLIGIBLE ? unit.y() : unit.z();
        return lead < 0 ? unit.times(-1) : unit;
    }

    private static double dot(Point a, Point b) {
        return a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
    }
}
