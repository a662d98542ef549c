package io.scatterloc.localization.tracking;

/**
 * How a link's range error follows its level. An echo too close behind the direct path to be resolved, with relative
 * gain a and delay δ, scales the link by |1 + a| and delays it by δ · Re(a / (1 + a)): a link that is stronger than its
 * distances explain reads long, and a faded one short. Such echoes change slowly along a tag's path, so no filter
 * averages them out. The slope is the room's, and is learnt from zero by regression.
 */
final class Fading {
    /** Levels are clamped to this many dB, since the range error of deeper fades is no longer linear in them. */
    private static final double LIMIT_DB = 8;

    /** The slope starts at zero, with the weight of this much squared level: some tens of links in a room with echoes. */
    private static final double PRIOR_DB2 = 100;

    /** The forgetting factor of the sums, which gives them a memory of about 300 links. */
    private static final double KEPT = 0.997;

    private double slopeMPerDb;
    private double weightDb2;
    private double ownDb2;
    private double commonDb2;

    /**
     * The shift of one link's range. What a packet's links have in common is a fade on the way to the receiver, or just a
     * louder tag; it counts as fading up to the variance that the links' own legs show.
     *
     * @param ownDb the link's excess level, less {@code commonDb}
     */
    double shiftM(double ownDb, double commonDb) {
        double share = commonDb2 > ownDb2 ? ownDb2 / commonDb2 : 1;
        return slopeMPerDb * (limited(ownDb) + share * limited(commonDb));
    }

    /**
     * Updates the slope by one Newton step.
     *
     * @param residualM what is left of a range after {@link #shiftM}
     * @param visible the share of a shift that shows in the residual
     */
    void learn(double ownDb, double commonDb, double residualM, double visible) {
        double own = limited(ownDb);
        ownDb2 = KEPT * ownDb2 + own * own;
        commonDb2 = KEPT * commonDb2 + commonDb * commonDb;
        weightDb2 = KEPT * weightDb2 + visible * own * own;
        slopeMPerDb += own * residualM / (PRIOR_DB2 + weightDb2);
    }

    private static double limited(double db) {
        return Math.max(-LIMIT_DB, Math.min(LIMIT_DB, db));
    }
}
