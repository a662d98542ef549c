package io.scatterloc.dsp.cfr;

import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.List;

/** A calibration's {@link Surroundings}, by each transmitter's index and in the hot path's layout. It is immutable. */
public final class SitePrior {
    /** This prior knows nothing, so that each packet is read from itself alone. */
    public static final SitePrior NONE = new SitePrior();

    /** A transmitter that the site file has moved by more than this no longer has the carrier that was kept. */
    private static final double SAME_PLACE_M = 0.02;

    private final Surroundings surroundings;
    private final ArrayTrim trim;
    private final int fitHash;
    private final float[][] templates;
    private final double[] estimatorBiasM;

    private SitePrior() {
        surroundings = new Surroundings(0, 0, 0, 0, 1, false, List.of());
        trim = ArrayTrim.NONE;
        fitHash = 0;
        templates = new float[0][];
        estimatorBiasM = new double[0];
    }

    public SitePrior(Site site, Surroundings surroundings) {
        this.surroundings = surroundings;
        trim = surroundings.trim();
        fitHash = surroundings.hashCode();
        templates = new float[site.transmitters().size()][0];
        estimatorBiasM = new double[templates.length];
        String estimator = site.processing().estimator().method().toString();
        for (int tx = 0; tx < templates.length; tx++) {
            Transmitter transmitter = site.transmitters().get(tx);
            for (Surroundings.Carrier carrier : surroundings.carriers()) {
                if (carrier.transmitter().equals(transmitter.id())
                        && carrier.position().distanceTo(transmitter.position()) <= SAME_PLACE_M) {
                    templates[tx] = row(carrier);
                    estimatorBiasM[tx] = site.processing().asPublished()
                            ? 0
                            : carrier.estimatorBiasM().getOrDefault(estimator, 0.0);
                }
            }
        }
    }

    public Surroundings surroundings() {
        return surroundings;
    }

    public ArrayTrim trim() {
        return trim;
    }

    /** Tells one fit from another. The carriers' responses are part of it, and no two fits give the same. */
    public int fitHash() {
        return fitHash;
    }

    public boolean knows(int transmitter) {
        return transmitter < templates.length && templates[transmitter].length > 0;
    }

    /** Returns a known transmitter's carrier, laid out like a snapshot. It is not a copy. */
    public float[] template(int transmitter) {
        return templates[transmitter];
    }

    /** Returns by how much the site's estimator reads a known transmitter's ranges long. */
    public double estimatorBiasM(int transmitter) {
        return estimatorBiasM[transmitter];
    }

    private static float[] row(Surroundings.Carrier carrier) {
        int width = carrier.re().size();
        float[] row = new float[2 * width];
        for (int i = 0; i < width; i++) {
            row[i] = carrier.re().get(i).floatValue();
            row[width + i] = carrier.im().get(i).floatValue();
        }
        return row;
    }
}
