package io.scatterloc.localization.tracking;

import io.scatterloc.model.site.Point;

/** One tag's filter: an interacting pair of motions, one that keeps its course and one that turns, starts and stops. */
final class Track {
    /** White acceleration of each motion, in m²/s³. The second changes speed by a walking pace within half a second. */
    private static final double[] DENSITIES = {0.005, 2};

    private static final double[] SWITCHES_PER_SECOND = {0.1, 1.5};

    /** Of each axis of a new tag's velocity, in m²/s². */
    private static final double WALKING_VARIANCE = 0.6;

    /** A circle of this many standard deviations holds 95% of a round Gaussian. */
    static final double SIGMAS_95 = 2.448;

    /** The motions are compared by Student's t with this many degrees of freedom, so that one stray fix decides little. */
    private static final double TAILS = 5;

    /** A fix beyond this surprise, about 1 in 3,000 for a Gaussian, is rejected. */
    private static final double GATE = 16;

    /** The share of a fix's variance that never averages out, even on the move: echoes bias a whole part of a room. */
    private static final double LEAST_SHARED = 0.25;

    private static final double MEMORY = 0.25;

    /** A new track's prior is this many of its first fix's variances. */
    private static final double VAGUE = 4;

    private Motion[] motions = {new Motion(), new Motion()};
    private Motion[] spare = {new Motion(), new Motion()};
    private final double[] odds = new double[2];
    private final double[] weights = new double[2];
    private final Motion blend = new Motion();
    private double seconds;
    private double fixVariance;

    /** How much the fixes scatter about the track, against what their radii promise. */
    private double scatter;

    private int fixes = 1;

    Track(double seconds, Evidence evidence) {
        this.seconds = seconds;
        Evidence.Belief fix = evidence.fix();
        fixVariance = fix.variance();
        Evidence.Belief first = evidence.against(new Evidence.Belief(fix.position(), VAGUE * fixVariance));
        for (Motion motion : motions) {
            motion.start(fix.position(), VAGUE * fixVariance, WALKING_VARIANCE);
            motion.correct(first.position(), first.variance());
        }
        odds[1] = SWITCHES_PER_SECOND[0] / (SWITCHES_PER_SECOND[0] + SWITCHES_PER_SECOND[1]);
        odds[0] = 1 - odds[1];
        blend.mix(motions, odds);
    }

    int fixes() {
        return fixes;
    }

    /** Moves the track to the fix's time, and takes the fix in unless it fits neither motion. */
    boolean update(double now, Evidence evidence) {

        predict(Math.max(0, now - seconds));
        seconds = now;
        double variance = evidence.fix().variance();
        Point at = evidence.fix().position();
        if (Math.min(motions[0].surprise(at, variance), motions[1].surprise(at, variance)) > GATE) {
            return false;
        }
        fixes++;
        double memory = Math.max(MEMORY, 1.0 / fixes);
        scatter += memory * (Math.min(1, blend.surprise(at, variance) / 2) - scatter);
        fixVariance += memory * (variance - fixVariance);
        Evidence.Belief seen =
                evidence.against(new Evidence.Belief(new Point(blend.x, blend.y), blend.positionVariance));
        for (int i = 0; i < 2; i++) {
            double excess = 1 + motions[i].surprise(seen.position(), seen.variance()) / TAILS;
            odds[i] *= Math.pow(excess, -1 - TAILS / 2) / (motions[i].positionVariance + seen.variance());
            motions[i].correct(seen.position(), seen.variance());
        }
        odds[0] /= odds[0] + odds[1];
        odds[1] = 1 - odds[0];
        blend.mix(motions, odds);
        return true;
    }

    private void predict(double elapsed) {
        double rate = SWITCHES_PER_SECOND[0] + SWITCHES_PER_SECOND[1];
        double mixed = Math.max(1e-9, -Math.expm1(-rate * elapsed));
        double leaveFirst = odds[0] * mixed * SWITCHES_PER_SECOND[0] / rate;
        double leaveSecond = odds[1] * mixed * SWITCHES_PER_SECOND[1] / rate;
        for (int i = 0; i < 2; i++) {
            double stays = odds[i] - (i == 0 ? leaveFirst : leaveSecond);
            weights[i] = stays / (stays + (i == 0 ? leaveSecond : leaveFirst));
            weights[1 - i] = 1 - weights[i];
            spare[i].mix(motions, weights);
            spare[i].predict(elapsed, DENSITIES[i]);
        }
        odds[0] += leaveSecond - leaveFirst;
        odds[1] = 1 - odds[0];
        Motion[] old = motions;
        motions = spare;
        spare = old;
        blend.mix(motions, odds);
    }

    double x() {
        return blend.x;
    }

    double y() {
        return blend.y;
    }

    /**
     * The filter's own variance assumes independent errors. A tag at rest repeats one multipath error, which shows as fixes
     * that scatter less than their radii say; that missing share of the variance is kept.
     */
    double radius95M() {
        double shared = Math.max(LEAST_SHARED, 1 - scatter);
        return SIGMAS_95
                * Math.sqrt(
                        Math.max(blend.positionVariance, shared * fixVariance + (1 - shared) * blend.positionVariance));
    }
}
