package io.scatterloc.model.site;

/** How ranges and angles become a position. */
public record LocatorSettings(Method method, int irlsIterations, double irlsEpsilon) {
    public static final LocatorSettings DEFAULT = new LocatorSettings(Method.IRLS, 10, 1e-6);

    public LocatorSettings withMethod(Method other) {
        return new LocatorSettings(other, irlsIterations, irlsEpsilon);
    }

    /** Users write these in lower case, with a hyphen for the underscore. */
    public enum Method {
        IRLS,
        DIRECT
    }
}
