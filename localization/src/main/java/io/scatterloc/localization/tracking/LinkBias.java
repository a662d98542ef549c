package io.scatterloc.localization.tracking;

/**
 * What one link's ranges have in common over all tags. Echoes on the carrier's path shift every range of a link alike, by
 * metres with the paper's estimators. No single packet can show that, but tracks in many places do.
 */
final class LinkBias {
    /** Only this share of the mean residual is taken as bias, so that tracks and biases cannot drift off together. */
    private static final double TRUST = 0.9;

    private static final double LEAST_GAIN = 0.005;
    private static final int PRIOR_PACKETS = 4;
    private static final double LEAST_SPREAD_M = 0.02;

    private double meanM;
    private double spreadM;
    private long packets;

    double biasM() {
        return TRUST * meanM;
    }

    /** The mean absolute residual about the bias, or a guess until there are enough. */
    double spreadM(double guessM) {
        return Math.max(LEAST_SPREAD_M, (PRIOR_PACKETS * guessM + packets * spreadM) / (PRIOR_PACKETS + packets));
    }

    /** Takes a measured range less the one that a track implies. */
    void learn(double residualM, double guessM) {
        double limitM = 3 * spreadM(guessM);
        double errorM = Math.max(-limitM, Math.min(limitM, residualM - meanM));
        packets++;
        meanM += Math.max(LEAST_GAIN, 1.0 / (PRIOR_PACKETS + packets)) * errorM;
        spreadM += Math.max(LEAST_GAIN, 1.0 / packets) * (Math.abs(errorM) - spreadM);
    }
}
