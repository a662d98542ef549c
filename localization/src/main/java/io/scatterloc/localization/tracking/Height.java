package io.scatterloc.localization.tracking;

import io.scatterloc.model.result.Fix;
import java.nio.ByteBuffer;

/**
 * A tag's height over time: a Kalman filter of one random walk, which runs only while the tag moves. It is apart from the
 * track over the floor, since people lift and lower a tag whichever way they walk.
 */
final class Height {
    /** An interval of this many standard deviations to each side holds 95% of a Gaussian. */
    static final double SIGMAS_95 = 1.96;

    /** How fast a moving tag's height spreads, in m²/s. It is assumed: a tag is lifted by 0.3 m within a second. */
    private static final double DIFFUSION = 0.1;

    private static final double LEAST_SIGMA_M = 1e-3;

    private double meanM;
    private double variance;
    private double fixVariance;

    /** How much the fixes scatter about the mean against what they promise, as in {@link Track}. */
    private double scatter;

    /** Starts at a fix whose height was solved. */
    Height(Fix fix) {
        meanM = fix.position().z();
        variance = varianceOf(fix);
        fixVariance = variance;
    }

    Height(ByteBuffer in) {
        meanM = in.getDouble();
        variance = in.getDouble();
        fixVariance = in.getDouble();
        scatter = in.getDouble();
    }

    static double varianceOf(Fix fix) {
        double sigmaM = Math.max(LEAST_SIGMA_M, fix.height95M().orElseThrow() / SIGMAS_95);
        return sigmaM * sigmaM;
    }

    void write(ByteBuffer out) {
        out.putDouble(meanM).putDouble(variance).putDouble(fixVariance).putDouble(scatter);
    }

    /** Takes the next fix. {@code movedSeconds} is for how long the tag may have moved since the last; 0 if it rested. */
    void update(Fix fix, double movedSeconds) {
        double own = varianceOf(fix);
        double apartM = fix.position().z() - meanM;
        variance += DIFFUSION * movedSeconds;
        double squaredSigmas = apartM * apartM / (variance + own);
        if (movedSeconds > 0 && squaredSigmas > SIGMAS_95 * SIGMAS_95) {
            // The tag was moved farther than a walk explains, as onto another shelf, so the old height counts little.
            variance += apartM * apartM;
        }
        scatter += Track.MEMORY * (Math.min(1, squaredSigmas) - scatter);
        fixVariance += Track.MEMORY * (own - fixVariance);
        double gain = variance / (variance + own);
        meanM += gain * apartM;
        variance *= 1 - gain;
    }

    double meanM() {
        return meanM;
    }

    /**
     * Only the error that shows as scatter averages out. Where the geometry cannot see height, every fix repeats the
     * middle of the span, so nothing scatters and the interval stays as wide as a fix's.
     */
    double within95M() {
        return SIGMAS_95 * Math.sqrt(Math.max(variance, (1 - scatter) * fixVariance + scatter * variance));
    }
}
