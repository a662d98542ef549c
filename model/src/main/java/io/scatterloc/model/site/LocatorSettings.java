package io.scatterloc.model.site;

/** How ranges and angles become a position. */
public record LocatorSettings(Method method, int irlsIterations, double irlsEpsilon, Ml ml) {
    public static final LocatorSettings DEFAULT = new LocatorSettings(Method.IRLS, 10, 1e-6);

    public LocatorSettings(Method method, int irlsIterations, double irlsEpsilon) {
        this(method, irlsIterations, irlsEpsilon, Ml.DEFAULT);
    }

    public LocatorSettings withMethod(Method other) {
        return new LocatorSettings(other, irlsIterations, irlsEpsilon, ml);
    }

    /** Users write these in lower case, with a hyphen for the underscore. */
    public enum Method {
        IRLS,
        ML_GRADIENT,
        ML_GRID,
        DIRECT
    }

    /**
     * The maximum-likelihood locators.
     *
     * @param angleSigmaRadians 1 / √κ. Only its ratio to {@code rangeSigmaM} moves the maximum
     * @param iterations most steps of one ascent
     * @param toleranceM an ascent ends with a step this short
     * @param gridM the grid search's resolution
     */
    public record Ml(double rangeSigmaM, double angleSigmaRadians, int iterations, double toleranceM, double gridM) {
        public static final Ml DEFAULT = new Ml(1, 0.1, 100, 1e-4, 0.05);
    }
}
