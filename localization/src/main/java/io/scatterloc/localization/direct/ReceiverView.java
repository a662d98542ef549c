package io.scatterloc.localization.direct;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One receiver's links for the packet at hand, as a function of the tag's place. */
public final class ReceiverView {
    private final Receiver receiver;
    private final List<Transmitter> transmitters;
    private final LinkLikelihood[] likelihoods;
    private final int[] sources;
    private final double[] biasM;
    private Steering steering;
    private float[] harmonics;
    private int links;

    /** The geometry toward the places of a grid is worked out when it is first needed. */
    private float[][] gridRangeM = new float[0][];

    private float[] gridHarmonics = new float[0];
    private @Nullable Steering gridSteering;

    ReceiverView(Site site, Receiver receiver) {
        this.receiver = receiver;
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

    /** Multiplies each cell's misfit by this receiver's. Every call must give the same grid. */
    void weighGrid(List<Point> grid, double slackM, double[] misfit) {
        prepare(grid);
        int terms = steering.terms();
        for (int i = 0; i < links; i++) {
            float[] rangeM = gridRangeM[sources[i]];
            float longM = (float) biasM[sources[i]];
            for (int cell = 0; cell < rangeM.length; cell++) {
                misfit[cell] *= LinkLikelihood.misfit(
                        likelihoods[i].roughlyAt(rangeM[cell] + longM, gridHarmonics, cell * terms));
            }
        }
        for (int cell = 0; cell < grid.size() && receiver.array().facing() != AntennaArray.Facing.BOTH; cell++) {
            if (hides(grid.get(cell).x(), grid.get(cell).y(), slackM)) {
                misfit[cell] = Double.POSITIVE_INFINITY;
            }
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

    @SuppressWarnings("ReferenceEquality") // A steering is immutable, so the same one has the same harmonics.
    private void prepare(List<Point> grid) {
        if (gridRangeM.length == 0) {
            gridRangeM = new float[transmitters.size()][grid.size()];
            for (int tx = 0; tx < gridRangeM.length; tx++) {
                for (int cell = 0; cell < grid.size(); cell++) {
                    Point at = grid.get(cell);
                    gridRangeM[tx][cell] = (float)
                            (at.distanceTo(transmitters.get(tx).position()) + at.distanceTo(receiver.position()));
                }
            }
        }
        if (gridSteering != steering) {
            gridSteering = steering;
            gridHarmonics = new float[grid.size() * steering.terms()];
            for (int cell = 0; cell < grid.size(); cell++) {
                Point at = grid.get(cell);
                steering.harmonics(at.x(), at.y(), at.z(), gridHarmonics, cell * steering.terms());
            }
        }
    }

    private static double distanceM(Point from, double x, double y, double z) {
        double dx = x - from.x();
        double dy = y - from.y();
        double dz = z - from.z();
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
}
