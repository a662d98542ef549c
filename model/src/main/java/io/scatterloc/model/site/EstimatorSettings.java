package io.scatterloc.model.site;

/** How range and angle are found. Thresholds are fractions of a spectrum's maximum; the defaults are the paper's. */
public record EstimatorSettings(
        Method method,
        int delayGrid,
        int angleGrid,
        double sraeThreshold,
        double jracDelayThreshold,
        double jracClipThreshold) {
    public static final EstimatorSettings DEFAULT = new EstimatorSettings(Method.JRAC, 4096, 128, 0.5, 0.2, 0.6);

    public EstimatorSettings withMethod(Method other) {
        return new EstimatorSettings(other, delayGrid, angleGrid, sraeThreshold, jracDelayThreshold, jracClipThreshold);
    }

    /** Users write these in lower case, with a hyphen for the underscore. */
    public enum Method {
        JRAC,
        SRAE
    }
}
