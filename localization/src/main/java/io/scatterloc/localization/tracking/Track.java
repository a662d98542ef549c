package io.scatterloc.localization.tracking;

import io.scatterloc.localization.motion.Likeness;
import java.nio.ByteBuffer;

/**
 * One tag's interacting multiple model (IMM) filter. In its three modes the tag rests, keeps its course, or manoeuvres.
 * The modes' rates and densities are assumptions about tags that people carry, not measurements.
 */
final class Track {
    private static final int REST = 0;
    private static final int MODES = 3;

    /**
     * Each mode's spectral density of white acceleration, in m²/s³. The last changes speed by a walking pace within
     * half a second.
     */
    private static final double[] DENSITIES = {0, 0.005, 2};

    /** The rate from the row's mode to the column's, in 1/s. Every start and stop passes through the last mode. */
    private static final double[][] RATES = {{0, 0, 0.05}, {0, 0, 0.1}, {0.3, 1.5, 0}};

    /** The variance of each axis of a new tag's velocity, in m²/s². Its rms speed is a walking pace, 1.1 m/s. */
    private static final double WALKING_VARIANCE = 0.6;

    /** A circle of √(−2 ln 0.05) standard deviations holds 95% of a round Gaussian. */
    static final double SIGMAS_95 = 2.448;

    /** A fix beyond this squared Mahalanobis distance is rejected. A Gaussian one is, once in 3,000 times (e⁻⁸). */
    private static final double GATE = 16;

    /** The weight of the newest fix in the running means of the fixes' variance and scatter. */
    static final double MEMORY = 0.25;

    /** A new track's prior is this many of its first fix's variances. */
    private static final double VAGUE = 2;

    private final Motion[] motions = {new Motion(), new Motion(), new Motion()};
    private final double[] probability = new double[MODES];
    private double seconds;
    private double fixVariance;

    /**
     * How much the fixes scatter about the track, against what their radii promise. No fix counts for more than it
     * promised, so that an outlier cannot shrink the radius.
     */
    private double scatter;

    private int fixes = 1;

    /** Scratch for mixing the modes, which all of a tracker's tracks share. */
    static final class Mixing {
        private final Motion[] before = {new Motion(), new Motion(), new Motion()};

        /** The probability of coming from the column's mode and going to the row's. */
        private final double[][] flows = new double[MODES][MODES];
    }

    /** Starts a track. {@code restProbability} is the prior probability that the tag is at rest. */
    Track(double seconds, Evidence evidence, Quadrature points, double restProbability) {
        this.seconds = seconds;
        Gaussian fix = evidence.fix();
        fixVariance = fix.variance();
        Gaussian vague = Gaussian.round(fix.x(), fix.y(), VAGUE * fixVariance);
        points.weigh(vague, evidence);
        Gaussian first = points.posterior(vague).position();
        for (int i = 0; i < MODES; i++) {
            motions[i].start(first, i == REST ? 0 : WALKING_VARIANCE);
        }
        probability[REST] = restProbability;
        probability[2] = (1 - restProbability) * RATES[1][2] / (RATES[1][2] + RATES[2][1]);
        probability[1] = 1 - probability[REST] - probability[2];
    }

    Track(ByteBuffer in) {
        seconds = in.getDouble();
        fixVariance = in.getDouble();
        scatter = in.getDouble();
        fixes = in.getInt();
        for (int i = 0; i < MODES; i++) {
            probability[i] = in.getDouble();
            motions[i].read(in);
        }
    }

    void write(ByteBuffer out) {
        out.putDouble(seconds).putDouble(fixVariance).putDouble(scatter).putInt(fixes);
        for (int i = 0; i < MODES; i++) {
            motions[i].write(out.putDouble(probability[i]));
        }
    }

    int fixes() {
        return fixes;
    }

    double restProbability() {
        return probability[REST];
    }

    /** Moves the track to the packet's time, and takes the packet in unless its fix fits no motion. */
    boolean update(double now, Evidence evidence, Quadrature points, Mixing mixing, Likeness likeness) {
        if (likeness.changed() && probability[REST] > 0.5) {
            // However many packets came from the old place, they had one multipath error and were worth one fix.
            for (Motion motion : motions) {
                motion.jitter(Math.max(0, fixVariance - motion.position().variance()));
            }
        }
        predict(Math.max(0, now - seconds), mixing);
        probability[REST] /= likeness.oddsOfMove();
        normalise();
        seconds = Math.max(now, seconds);
        Gaussian fix = evidence.fix();
        double least = Double.POSITIVE_INFINITY;
        for (Motion motion : motions) {
            least = Math.min(least, motion.position().widened(fix.variance()).squaredMahalanobis(fix.x(), fix.y()));
        }
        if (least > GATE) {
            return false;
        }
        Gaussian prior = position();
        fixes++;
        double memory = Math.max(MEMORY, 1.0 / fixes);
        scatter += memory
                * (Math.min(1, prior.widened(fix.variance()).squaredMahalanobis(fix.x(), fix.y()) / 2) - scatter);
        fixVariance += memory * (fix.variance() - fixVariance);
        points.weigh(prior, evidence);
        for (int i = 0; i < MODES; i++) {
            motions[i].jitter(points.leastVariance());
            Quadrature.Posterior seen = points.posterior(motions[i].position());
            motions[i].correct(seen.position());
            probability[i] = probability[i] * seen.evidence() + Double.MIN_NORMAL;
        }
        normalise();
        return true;
    }

    private void normalise() {
        double total = probability[0] + probability[1] + probability[2];
        for (int i = 0; i < MODES; i++) {
            probability[i] /= total;
        }
    }

    /** Mixes the modes and moves them on, allowing for at most one change of mode in this time. */
    private void predict(double elapsed, Mixing mixing) {
        for (int from = 0; from < MODES; from++) {
            mixing.before[from].copy(motions[from]);
            double rate = RATES[from][0] + RATES[from][1] + RATES[from][2];
            double stays = Math.exp(-rate * elapsed);
            for (int to = 0; to < MODES; to++) {
                double transition = from == to ? stays : (1 - stays) * RATES[from][to] / rate;
                mixing.flows[to][from] = probability[from] * transition + 1e-12;
            }
        }
        for (int to = 0; to < MODES; to++) {
            double[] weights = mixing.flows[to];
            probability[to] = weights[0] + weights[1] + weights[2];
            for (int from = 0; from < MODES; from++) {
                weights[from] /= probability[to];
            }
            motions[to].mix(mixing.before, weights);
            if (to == REST) {
                motions[to].start(motions[to].position(), 0);
            }
            motions[to].predict(elapsed, DENSITIES[to]);
        }
    }

    Gaussian position() {
        return Motion.position(motions, probability);
    }

    /**
     * The filter's own variance assumes independent errors. But a tag at rest repeats one multipath error, and echoes
     * bias a whole part of a room. Only the independent share of the fixes' variance shows as scatter about the track,
     * so the rest is shared, and no filter averages it out.
     */
    double radius95M() {
        double shared = 1 - scatter;
        double own = position().variance();
        return SIGMAS_95 * Math.sqrt(Math.max(own, shared * fixVariance + (1 - shared) * own));
    }
}
