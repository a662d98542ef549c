package io.scatterloc.model.site;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The phases that a wave from a point gives the elements of one receiver's array. It is immutable.
 *
 * <p>A beam's power depends on those phases only through their differences, one for each baseline, which is the vector
 * between a pair of elements. Each element is steered by its own distance from the source, since a wave from within a
 * room is not plane across a wide array. An evenly spaced line is the special case: it is steered as for a plane wave, so
 * that all pairs with the same lag share a baseline, and four elements have three baselines and not six.
 */
public final class Steering {
    /** A main lobe's first null lies about a wavelength away across the aperture, and its rivals lie beyond. */
    private static final double LOBE_RADIANS = 1.5 * Math.PI;

    private final Point centre;
    private final AntennaArray array;
    private final double frequencyHz;
    private final double axisX;
    private final double axisY;
    private final int elements;
    private final boolean evenLine;
    private final double radiansPerM;

    /** The phase from one element of an even line to the next, for a wave along its axis. */
    private final double stepRadians;

    /** Each element's offset from the centre, in the site's frame. */
    private final Point[] offsetsM;

    /** The phase that each channel adds. It is null where pairs share baselines, which needs channels that add none. */
    private final double @Nullable [] channelRadians;

    public Steering(Receiver receiver, double frequencyHz) {
        this(receiver.position(), receiver.array(), frequencyHz);
    }

    public Steering(Point centre, AntennaArray array, double frequencyHz) {
        this(centre, array, frequencyHz, array.isEvenLine() ? null : new double[array.elements()]);
    }

    private Steering(Point centre, AntennaArray array, double frequencyHz, double @Nullable [] channelRadians) {
        this.centre = centre;
        this.array = array;
        this.frequencyHz = frequencyHz;
        this.channelRadians = channelRadians;
        axisX = Math.cos(array.axisRadians());
        axisY = Math.sin(array.axisRadians());
        elements = array.elements();
        evenLine = array.isEvenLine();
        radiansPerM = 2 * Math.PI * frequencyHz / SPEED_OF_LIGHT_M_PER_S;
        stepRadians = radiansPerM * array.spacingM();
        offsetsM = new Point[elements];
        Arrays.setAll(offsetsM, array::siteOffsetM);
    }

    /** Returns the steering of the same array as it acts. */
    public Steering trimmed(ArrayTrim trim) {
        return new Steering(centre, array.trimmed(trim), frequencyHz, channelRadians);
    }

    /** Returns the steering behind channels that add these phases. Every pair then has a baseline of its own. */
    public Steering behind(double[] radians) {
        return new Steering(centre, array, frequencyHz, radians.clone());
    }

    /** Returns the steering in which every pair has a baseline of its own. */
    public Steering pairwise() {
        return behind(new double[elements]);
    }

    public AntennaArray array() {
        return array;
    }

    public int elements() {
        return elements;
    }

    public AntennaArray.Facing facing() {
        return array.facing();
    }

    public int baselines() {
        return channelRadians == null ? elements - 1 : elements * (elements - 1) / 2;
    }

    /** Returns the index of the baseline from one element to a later one. */
    public int baseline(int from, int to) {
        return channelRadians == null ? to - from - 1 : to * (to - 1) / 2 + from;
    }

    /** Returns the number of values that {@link #harmonics} writes. */
    public int terms() {
        return 1 + 2 * baselines();
    }

    /** Returns how much shorter the path from a source is to one element than to the array's centre. */
    public double leadM(int element, Point source) {
        return leadM(element, source.x(), source.y(), source.z());
    }

    public double leadM(int element, double x, double y, double z) {
        if (evenLine) {
            return leadM(element, sineToward(x, y, z));
        }
        double dx = x - centre.x();
        double dy = y - centre.y();
        double dz = z - centre.z();
        Point offset = offsetsM[element];
        return length(dx, dy, dz) - length(dx - offset.x(), dy - offset.y(), dz - offset.z());
    }

    /** Returns the same for a plane wave. */
    public double leadM(int element, Direction toward) {
        Point offset = array.offsetsM().get(element);
        return offset.x() * toward.along() + offset.y() * toward.left() + offset.z() * toward.up();
    }

    /** Returns the same for a plane wave on a line along the axis, given the sine of its angle off broadside. */
    public double leadM(int element, double sine) {
        return array.offsetsM().get(element).x() * sine;
    }

    /** Returns the phase that a path gains by being shorter by one metre. */
    public double radiansPerM() {
        return radiansPerM;
    }

    public Direction toward(Point source) {
        return array.toward(source.minus(centre));
    }

    /** Returns the point that lies so far from the array's centre in a direction. */
    public Point place(Direction toward, double distanceM) {
        return centre.plus(new Point(toward.along(), toward.left(), toward.up())
                .times(distanceM)
                .turned(array.axisRadians()));
    }

    /** Returns the sine of the angle off broadside at which a wave from a point arrives, or 0 at the array's centre. */
    public double sineToward(double x, double y, double z) {
        double dx = x - centre.x();
        double dy = y - centre.y();
        double distanceM = length(dx, dy, z - centre.z());
        return distanceM > 0 ? (dx * axisX + dy * axisY) / distanceM : 0;
    }

    /** Returns how far a point lies to the left of the array's axis. */
    public double leftM(double x, double y) {
        return (y - centre.y()) * axisX - (x - centre.x()) * axisY;
    }

    /** Returns the most that any baseline's phase differs between the waves from two points, whole turns included. */
    public double radiansBetween(Point one, Point other) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int m = 0; m < elements; m++) {
            double changeM = leadM(m, one) - leadM(m, other);
            least = Math.min(least, changeM);
            most = Math.max(most, changeM);
        }
        return (most - least) * radiansPerM;
    }

    /** Whether two unit vectors in the site's frame lie in one lobe. A direction and its mirror image do. */
    public boolean sameLobe(Point one, Point other) {
        return sameLobe(one.x() - other.x(), one.y() - other.y(), one.z() - other.z());
    }

    /** Says the same, given the two vectors' difference. */
    public boolean sameLobe(double dx, double dy, double dz) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (Point offset : offsetsM) {
            double changeM = offset.x() * dx + offset.y() * dy + offset.z() * dz;
            least = changeM < least ? changeM : least;
            most = changeM > most ? changeM : most;
        }
        return (most - least) * radiansPerM < LOBE_RADIANS;
    }

    /** Writes 1, and then the cosine and sine of each baseline's phase for a wave from a point, from {@code offset} on. */
    public void harmonics(double x, double y, double z, float[] out, int offset) {
        if (evenLine || channelRadians == null) {
            harmonics(sineToward(x, y, z), out, offset);
            return;
        }
        double dx = x - centre.x();
        double dy = y - centre.y();
        double dz = z - centre.z();
        double firstM = length(dx - offsetsM[0].x(), dy - offsetsM[0].y(), dz - offsetsM[0].z());
        out[offset] = 1;
        for (int to = 1; to < elements; to++) {
            Point at = offsetsM[to];
            double radians = radiansPerM * (firstM - length(dx - at.x(), dy - at.y(), dz - at.z()));
            addPairs(to, radians + channelRadians[to] - channelRadians[0], out, offset);
        }
    }

    /**
     * Does the same for the first of many points, one after the other. For an even line most of the work then vectorises.
     *
     * @param distanceM of each point from the array's centre
     */
    public void harmonics(
            double[] x, double[] y, double[] z, double[] distanceM, int count, double[] scratch, float[] out) {
        int terms = terms();
        if (channelRadians != null) {
            for (int i = 0; i < count; i++) {
                harmonics(x[i], y[i], z[i], out, i * terms);
            }
            return;
        }
        stepsToward(x, y, distanceM, count, scratch);
        for (int i = 0; i < count; i++) {
            scratch[i] = quarterRadians(scratch[i]);
        }
        for (int i = 0; i < count; i++) {
            scratch[i] = smallSin(scratch[i]);
        }
        for (int i = 0; i < count; i++) {
            writeLags(scratch[i], out, i * terms);
        }
    }

    private void stepsToward(double[] x, double[] y, double[] distanceM, int count, double[] radians) {
        double fromX = centre.x();
        double fromY = centre.y();
        double perX = stepRadians * axisX;
        double perY = stepRadians * axisY;
        for (int i = 0; i < count; i++) {
            radians[i] = ((x[i] - fromX) * perX + (y[i] - fromY) * perY) / (distanceM[i] + Double.MIN_NORMAL);
        }
    }

    /** Does the same for a plane wave. */
    public void harmonics(Direction toward, float[] out, int offset) {
        if (channelRadians == null) {
            lagHarmonics(toward.along(), out, offset);
            return;
        }
        out[offset] = 1;
        for (int to = 1; to < elements; to++) {
            double radians = radiansPerM * (leadM(to, toward) - leadM(0, toward));
            addPairs(to, radians + channelRadians[to] - channelRadians[0], out, offset);
        }
    }

    /** Does the same for a plane wave on a line along the axis, given the sine of its angle off broadside. */
    public void harmonics(double sine, float[] out, int offset) {
        if (channelRadians == null) {
            lagHarmonics(sine, out, offset);
        } else {
            harmonics(Direction.ofSine(sine), out, offset);
        }
    }

    private void lagHarmonics(double sine, float[] out, int offset) {
        writeLags(smallSin(quarterRadians(stepRadians * sine)), out, offset);
    }

    /** Writes each lag's phasor, given the sine of a quarter of the phase from one element to the next. */
    private void writeLags(double quarterSin, float[] out, int offset) {
        double halfSin = sinOfTwice(quarterSin);
        double stepCos = cosOfTwice(halfSin);
        double stepSin = 2 * halfSin * cosOfTwice(quarterSin);
        out[offset] = 1;
        double cos = stepCos;
        double sin = stepSin;
        for (int at = offset + 1, end = offset + 2 * elements - 1; at != end; at += 2) {
            out[at] = (float) cos;
            out[at + 1] = (float) sin;
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }

    /** Writes the baselines that end at one element, given its phase against the first. Those before it are written. */
    private void addPairs(int to, double radians, float[] out, int offset) {
        double quarterSin = smallSin(quarterRadians(radians));
        double halfSin = sinOfTwice(quarterSin);
        double sin = 2 * halfSin * cosOfTwice(quarterSin);
        double cos = cosOfTwice(halfSin);
        for (int from = 0; from < to; from++) {
            float fromCos = from == 0 ? 1 : out[offset + 1 + 2 * baseline(0, from)];
            float fromSin = from == 0 ? 0 : out[offset + 2 + 2 * baseline(0, from)];
            out[offset + 1 + 2 * baseline(from, to)] = (float) (cos * fromCos + sin * fromSin);
            out[offset + 2 + 2 * baseline(from, to)] = (float) (sin * fromCos - cos * fromSin);
        }
    }

    /**
     * Returns a quarter of an angle, less its whole turns. The Taylor series at that, doubled twice, errs by under 2e-8 and
     * costs far less than {@link Math#sin}.
     */
    private static double quarterRadians(double radians) {
        double turns = radians * (0.5 / Math.PI);
        return (turns - Math.rint(turns)) * (Math.PI / 2);
    }

    /** Returns sin 2a, given sin a for an angle within a quarter turn of 0. */
    private static double sinOfTwice(double sin) {
        return 2 * sin * Math.sqrt(1 - sin * sin);
    }

    /** Returns cos 2a, given sin a. */
    private static double cosOfTwice(double sin) {
        return 1 - 2 * sin * sin;
    }

    private static double smallSin(double radians) {
        double s = radians * radians;
        return radians * (1 + s * (-1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040 + s * (1.0 / 362_880)))));
    }

    private static double length(double x, double y, double z) {
        return Math.sqrt(x * x + y * y + z * z);
    }
}
