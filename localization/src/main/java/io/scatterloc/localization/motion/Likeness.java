package io.scatterloc.localization.motion;

/**
 * How much a packet's links look like the same tag's earlier ones.
 *
 * @param correlation from 0 to about 1, with the loss that noise causes made good
 * @param sigma the standard deviation that noise leaves in it
 * @param links how many were compared
 * @param recalibrated whether another calibration was applied to this packet than to those
 */
public record Likeness(double correlation, double sigma, int links, boolean recalibrated) {
    /** There was nothing to compare. */
    public static final Likeness UNKNOWN = new Likeness(1, Double.POSITIVE_INFINITY, 0, false);

    /**
     * A tag at rest loses less correlation than this. A person who passes changes a few of its paths, whereas a move
     * of a third of a wavelength turns them all.
     */
    private static final double MOST_LOSS_AT_REST = 0.22;

    private static final double SIGMAS = 3;

    /** No one packet gives longer odds, so that the track can still overrule it. */
    private static final double LONGEST_ODDS = 1e4;

    /** Whether the links have changed by more than passers-by and noise explain. A new calibration explains anything. */
    public boolean changed() {
        return !recalibrated && 1 - correlation - SIGMAS * sigma > MOST_LOSS_AT_REST;
    }

    /** Whether they are the same, in spite of noise. If neither this nor {@link #changed} holds, nothing is known. */
    public boolean same() {
        return loss() < MOST_LOSS_AT_REST;
    }

    /**
     * The likelihood ratio of a move to none. After a move, the phases of L links agree to within a small loss d by
     * chance, with a probability that goes as d to the power (L − 1) / 2. One more power stands for their echoes.
     */
    public double oddsOfMove() {
        if (!same()) {
            return changed() ? LONGEST_ODDS : 1;
        }
        return Math.max(1 / LONGEST_ODDS, Math.pow(loss() / MOST_LOSS_AT_REST, (links + 1) / 2.0));
    }

    private double loss() {
        return Math.max(0, 1 - correlation) + sigma;
    }
}
