package io.scatterloc.localization.direct;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One receiver's links for the packet at hand, as a function of the tag's place. */
public final class ReceiverView {
    /** An even line has grating lobes away from end-fire once its step, as a phase, is over about 0.6 of a turn. */
    private static final double SPARSE_STEP_RADIANS = 1.2 * Math.PI;

    private final Receiver receiver;
    private final boolean mirrored;
    private final List<Transmitter> transmitters;
    private final LinkLikelihood[] likelihoods;
    private final int[] sources;
    private final double[] biasM;
    private Steering steering;
    private float[] harmonics;
    private int links;

    /** The geometry toward the places of a grid is worked out when it is first needed. */
    private @Nullable GridGeometry geometry;

    ReceiverView(Site site, Receiver receiver) {
        this.receiver = receiver;
        mirrored = receiver.array().hasMirrorImage();
        transmitters = site.transmitters();
        steering = new Steering(receiver, site.backscatterHz());
        harmonics = new float[steering.terms()];
        likelihoods = new LinkLikelihood[transmitters.size()];
        sources = new int[likelihoods.length];
        biasM = new double[likelihoods.length];
    }

    /** Sets how the array stands, and by how much each transmitter's links read long. */
    public void aim(Steering other, double[] rangeBiasM) {
        steering = other;
        harmonics = harmonics.length == other.terms() ? harmonics : new float[other.terms()];
        System.arraycopy(rangeBiasM, 0, biasM, 0, biasM.length);
    }

    public void clear() {
        links = 0;
    }

    /** Adds the link from the transmitter with this index in the site. */
    public void add(int transmitter, LinkLikelihood likelihood) {
        if (links < likelihoods.length) {
            likelihoods[links] = likelihood;
            sources[links++] = transmitter;
        }
    }

    int links() {
        return links;
    }

    boolean measuresAngle() {
        return links > 0 && likelihoods[0].terms() > 1;
    }

    /** Returns how many values besides the range a link's peak is sought over. */
    int phasesPerLink() {
        return !measuresAngle() ? 0 : steering.array().isEvenLine() ? 1 : steering.elements() - 1;
    }

    boolean hasMirrorImage() {
        return measuresAngle() && mirrored;
    }

    boolean hasGratingLobes() {
        AntennaArray array = steering.array();
        return measuresAngle()
                && (!array.isEvenLine() || array.spacingM() * steering.radiansPerM() > SPARSE_STEP_RADIANS);
    }

    /** Returns the unit vector from the array toward a point. */
    Point toward(double x, double y, double z) {
        Point from = receiver.position();
        double scale = 1 / Math.max(Double.MIN_NORMAL, distanceM(from, x, y, z));
        return new Point((x - from.x()) * scale, (y - from.y()) * scale, (z - from.z()) * scale);
    }

    /** Whether a point lies in the same lobe as a unit vector {@link #toward} another. */
    boolean sameLobe(Point one, double x, double y, double z) {
        Point from = receiver.position();
        double scale = 1 / Math.max(Double.MIN_NORMAL, distanceM(from, x, y, z));
        return steering.sameLobe(
                one.x() - (x - from.x()) * scale, one.y() - (y - from.y()) * scale, one.z() - (z - from.z()) * scale);
    }

    /** Multiplies each column's bound by the least misfit that this receiver's ranges allow in it, whatever the angle. */
    void boundColumns(FirstGrid grid, double[] bounds) {
        for (int i = 0; i < links; i++) {
            geometry(grid).bounds[sources[i]].multiply(likelihoods[i], biasM[sources[i]], bounds);
        }
    }

    /** Multiplies the misfits of the cells from {@code first} on by this receiver's, given each one's index in the grid. */
    void weighOpened(FirstGrid grid, int[] origins, Cells cells, int first) {
        float[] table = geometry(grid).harmonics(steering, origins, first, cells.count);
        for (int i = 0; i < links; i++) {
            float[] rangeM = geometry(grid).rangeM[sources[i]];
            likelihoods[i].weighRoughly(
                    rangeM, biasM[sources[i]], table, steering.terms(), origins, first, cells.count, cells.misfit);
        }
        for (int cell = first; cell < cells.count && receiver.array().facing() != AntennaArray.Facing.BOTH; cell++) {
            double slackM = Math.min(grid.cellX, grid.cellY) / (2 << cells.level[cell]);
            if (hides(cells.x[cell], cells.y[cell], slackM)) {
                cells.misfit[cell] = Double.POSITIVE_INFINITY;
            }
        }
    }

    /** Multiplies the places' misfits by this receiver's. */
    void weigh(Places places) {
        int terms = steering.terms();
        float[] table = places.harmonics(terms);
        Arrays.fill(places.onwardM, 0, places.count, 0);
        addDistances(receiver.position(), places, 0, places.onwardM);
        steering.harmonics(places.x, places.y, places.z, places.onwardM, places.count, places.rangeM, table);
        for (int i = 0; i < links; i++) {
            addDistances(transmitters.get(sources[i]).position(), places, biasM[sources[i]], places.rangeM);
            likelihoods[i].weigh(places.rangeM, table, terms, places.count, places.firsts, places.misfit);
        }
    }

    /** Writes each place's distance from a radio, plus its onward distance and a bias. */
    private static void addDistances(Point radio, Places places, double biasM, double[] out) {
        double[] x = places.x;
        double[] y = places.y;
        double[] z = places.z;
        double[] onwardM = places.onwardM;
        double fromX = radio.x();
        double fromY = radio.y();
        double fromZ = radio.z();
        for (int i = 0, count = places.count; i < count; i++) {
            double dx = x[i] - fromX;
            double dy = y[i] - fromY;
            double dz = z[i] - fromZ;
            out[i] = Math.sqrt(dx * dx + dy * dy + dz * dz) + onwardM[i] + biasM;
        }
    }

    double misfit(double x, double y, double z) {
        double product = 1;
        double onwardM = distanceM(receiver.position(), x, y, z);
        steering.harmonics(x, y, z, harmonics, 0);
        for (int i = 0; i < links; i++) {
            double rangeM = onwardM + distanceM(transmitters.get(sources[i]).position(), x, y, z) + biasM[sources[i]];
            product *= LinkLikelihood.misfit(likelihoods[i].at(rangeM, harmonics, 0));
        }
        return product;
    }

    /** Returns how far a point lies to the left of the array's axis. */
    double leftM(double x, double y) {
        return steering.leftM(x, y);
    }

    /** Whether a point is more than {@code slackM} onto the side that the array does not face. */
    boolean hides(double x, double y, double slackM) {
        return switch (steering.facing()) {
            case BOTH -> false;
            case LEFT -> leftM(x, y) < -slackM;
            case RIGHT -> leftM(x, y) > slackM;
        };
    }

    /** Every call must give the same grid. */
    private GridGeometry geometry(FirstGrid grid) {
        if (geometry == null) {
            geometry = new GridGeometry(grid, receiver.position(), transmitters);
        }
        return geometry;
    }

    private static double distanceM(Point from, double x, double y, double z) {
        double dx = x - from.x();
        double dy = y - from.y();
        double dz = z - from.z();
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
}
