package io.scatterloc.model.site;

import io.scatterloc.model.Words;

/**
 * How range and angle are found. Thresholds are fractions of a spectrum's maximum. The defaults are the paper's; it
 * gives none for the last three, which take SRAE's.
 */
public record EstimatorSettings(
        Method method,
        int delayGrid,
        int angleGrid,
        double sraeThreshold,
        double jracDelayThreshold,
        double jracClipThreshold,
        double fftThreshold,
        double musicThreshold,
        double irThreshold) {
    public static final EstimatorSettings DEFAULT =
            new EstimatorSettings(Method.JRAC, 4096, 128, 0.5, 0.2, 0.6, 0.5, 0.5, 0.5);

    public EstimatorSettings withMethod(Method other) {
        return new EstimatorSettings(
                other,
                delayGrid,
                angleGrid,
                sraeThreshold,
                jracDelayThreshold,
                jracClipThreshold,
                fftThreshold,
                musicThreshold,
                irThreshold);
    }

    /** The estimators that pick one range and one angle. */
    public enum Method {
        JRAC,
        SRAE,
        FFT2D,
        MUSIC2D,
        IR_FIRST;

        /** Returns the name as users write it. */
        @Override
        public String toString() {
            return Words.of(this);
        }
    }
}
