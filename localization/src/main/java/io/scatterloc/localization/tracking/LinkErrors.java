package io.scatterloc.localization.tracking;

/**
 * What one link's errors have in common over all tags. Echoes on the carrier's path shift every range of a link alike, by
 * metres with the paper's estimators. No single packet can show that, but tracks in many places do.
 */
final class LinkErrors {
    /** The bias starts at zero, as if this many packets had said so. */
    private static final double PRIOR_PACKETS = 4;

    private static final double PRIOR_RISE = 0.5;

    /** The running means forget over this many packets. */
    private static final double MEMORY = 300;

    /** The bias leaks toward zero at this share of its learning rate, so that tracks and biases cannot drift off together. */
    private static final double LEAK = 0.1;

    /** A residual counts as at most this many spreads. */
    private static final double LIMIT = 2;

    final Spread rangeM = new Spread(0.005);
    final Spread sine = new Spread(2e-4);

    /** The bias is a line over how far off the baseline the tag is, from 0 to 1: its level there, and its rise. */
    private double biasM;

    private double riseM;

    /** The weighted sums of 1, of that measure and of its square. */
    private final double[] moments = new double[3];

    private double levelDb;
    private double levelPackets;

    /** A running mean of absolute residuals, which starts from a guess. */
    static final class Spread {
        private final double least;
        private double mean;
        private double packets;

        Spread(double least) {
            this.least = least;
        }

        double or(double guess) {
            return Math.max(least, (PRIOR_PACKETS * guess + packets * mean) / (PRIOR_PACKETS + packets));
        }

        void learn(double residual, double guess) {
            double size = Math.min(Math.abs(residual), 3 * or(guess));
            packets = Math.min(MEMORY, packets + 1);
            mean += (size - mean) / packets;
        }
    }

    double biasM(double off) {
        return biasM + riseM * off;
    }

    /** By how much a level, with the distances taken out, is above this link's usual one. */
    double excessDb(double db) {
        return levelPackets == 0 ? 0 : db - levelDb;
    }

    void learnLevel(double db) {
        levelPackets = Math.min(MEMORY, levelPackets + 1);
        levelDb += (db - levelDb) / levelPackets;
    }

    /**
     * Updates the bias by one Newton step. Returns what the bias leaves of the error, limited as it was counted.
     *
     * @param errorM the measured range less the one that a track implies
     * @param growth the factor on the link's spread, where the tag is
     * @param visible the share of a bias that shows in that error; the rest has moved the track
     */
    double learnRange(double errorM, double off, double growth, double visible, double guessM) {
        double residualM = (errorM - (1 + LEAK) * biasM(off)) / growth;
        double limitM = LIMIT * rangeM.or(guessM);
        double limitedM = Math.max(-limitM, Math.min(limitM, residualM));
        double weight = visible / (growth * growth);
        for (int power = 0; power < moments.length; power++, weight *= off) {
            moments[power] += weight - moments[power] / MEMORY;
        }
        double ones = PRIOR_PACKETS + moments[0];
        double squares = PRIOR_RISE + moments[2];
        double stepM = limitedM / growth / (ones * squares - moments[1] * moments[1]);
        biasM += stepM * (squares - moments[1] * off);
        riseM += stepM * (ones * off - moments[1]);
        rangeM.learn(residualM, guessM);
        return limitedM;
    }
}
