package io.scatterloc.localization.tracking;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.Point;
import org.jspecify.annotations.Nullable;

/** One link of the packet at hand, with its geometry and what is known of its errors. */
final class LinkModel {
    /** Degrees of freedom of a picked range's or angle's error, which is taken as Student's t. */
    private static final double DEGREES_OF_FREEDOM = 6;

    /**
     * These factors lead from a mean absolute residual to the scale of Student's t. At six degrees of freedom the mean
     * absolute value is 0.92 scales, hence 1.1. The factor for angles is empirical, and larger because one array's
     * angles share their echoes.
     */
    private static final double RANGE_SCALE = 1.1;

    private static final double SINE_SCALE = 1.6;

    /**
     * Until a link's angle errors are learnt, an error of 1 in sin θ is taken to be as rare as this much range. The
     * value is empirical.
     */
    private static final double SINE_M = 35;

    /**
     * A picked range's spread on the baseline and far from it, as multiples of the link's typical spread. Both values
     * are empirical.
     */
    private static final double BASELINE_GROWTH = 0.35;

    private static final double FAR_GROWTH = 1.4;

    final Evidence.Array array;
    final LinkErrors errors;

    /** The link's likelihood over range and angle, or null if the estimator only picked one of each. */
    final @Nullable LinkLikelihood likelihood;

    /** What is added to a place's true range before it is compared, besides the link's own bias. */
    double shiftM;

    /** This packet's level above the link's usual one, less the mean of that over the array's links. */
    double ownDb;

    private final Point transmitter;
    private final Link link;
    private final double sine;
    private final double baselineM;
    private final double guessM;
    private final double rangeScaleM;
    private final double sineScale;

    /** Describes one link. {@code guessM} is the range error to expect while nothing has been learnt. */
    LinkModel(Evidence.Array array, Point transmitter, Link link, double guessM) {
        this.array = array;
        this.transmitter = transmitter;
        this.link = link;
        this.guessM = guessM;
        errors = array.errors().computeIfAbsent(link.transmitter(), id -> new LinkErrors());
        likelihood = link.likelihood().orElse(null);
        sine = Math.sin(link.angleRadians().orElse(Double.NaN));
        baselineM = transmitter.distanceTo(array.receiver().position());
        rangeScaleM = RANGE_SCALE * errors.rangeM.or(guessM);
        sineScale = SINE_SCALE * errors.sine.or(guessM / SINE_M);
    }

    /** Returns misfit^(−(ν + 1) / 2) for ν = 6. It avoids pow(), since each update of a track needs 127 values. */
    static double density(double misfit) {
        return 1 / (misfit * misfit * misfit * Math.sqrt(misfit));
    }

    double inwardM(Point tag) {
        return tag.distanceTo(transmitter);
    }

    /** The link's SNR with the spreading loss of both legs taken out. */
    double levelDb(Point tag) {
        double onwardM = tag.distanceTo(array.receiver().position());
        return link.snrDb() + 20 * Math.log10(Math.max(1, inwardM(tag)) * Math.max(1, onwardM));
    }

    /**
     * A picked range's bias and spread grow with its excess over the baseline. On the baseline the tag's path is the
     * carrier's, meets the same echoes, and their errors cancel; half a resolution cell away, half of that is gone.
     */
    private double offBaseline(double lengthM) {
        double excessM = lengthM - baselineM;
        return likelihood != null ? 0 : excessM / (excessM + array.resolutionM() / 2);
    }

    private double growth(double off) {
        return likelihood != null ? 1 : BASELINE_GROWTH + (FAR_GROWTH - BASELINE_GROWTH) * off;
    }

    /** What the link would read for a tag with this true range. */
    double expectedM(double lengthM) {
        return lengthM + errors.biasM(offBaseline(lengthM)) + shiftM;
    }

    /** The inverse of the picked range's density, up to a power. */
    double rangeMisfit(double lengthM) {
        double error = (link.rangeM() - expectedM(lengthM)) / (growth(offBaseline(lengthM)) * rangeScaleM);
        return 1 + error * error * (1 / DEGREES_OF_FREEDOM);
    }

    double angleMisfit(double trueSine) {
        double error = array.sineError(sine, trueSine) / sineScale;
        return Double.isNaN(error) ? 1 : 1 + error * error * (1 / DEGREES_OF_FREEDOM);
    }

    /** Learns the link's errors from a track, and the array's fading too if the link has a likelihood. */
    void learn(Point tag, Gaussian track, double commonDb) {
        Point centre = array.receiver().position();
        double inM = Math.max(1e-9, inwardM(tag));
        double outM = Math.max(1e-9, tag.distanceTo(centre));
        double slopeX = (tag.x() - transmitter.x()) / inM + (tag.x() - centre.x()) / outM;
        double slopeY = (tag.y() - transmitter.y()) / inM + (tag.y() - centre.y()) / outM;
        double visible = 1 / (1 + track.varianceAlong(slopeX, slopeY) / (rangeScaleM * rangeScaleM));
        double fadeM = likelihood == null ? 0 : array.fading().shiftM(ownDb, commonDb);
        double off = offBaseline(inM + outM);
        double residualM = errors.learnRange(link.rangeM() - inM - outM - fadeM, off, growth(off), visible, guessM);
        if (likelihood != null) {
            array.fading().learn(ownDb, commonDb, residualM, visible);
            errors.learnLevel(levelDb(tag));
        }
        if (!Double.isNaN(sine)) {
            errors.sine.learn(array.sineError(sine, array.receiver().sineToward(tag)), guessM / SINE_M);
        }
    }
}
