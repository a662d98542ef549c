package io.scatterloc.model.site;

import io.scatterloc.model.Words;
import java.util.List;
import java.util.stream.Stream;

/** How links become a position. */
public record LocatorSettings(Method method, int irlsIterations, double irlsEpsilon, Ml ml) {
    public static final LocatorSettings DEFAULT = new LocatorSettings(Method.IRLS, 10, 1e-6, Ml.DEFAULT);

    public LocatorSettings withMethod(Method other) {
        return new LocatorSettings(other, irlsIterations, irlsEpsilon, ml);
    }

    /** What a locator needs of each link. This decides which estimator runs before it. */
    public enum Input {
        /** One range and one angle, which the estimator of {@link EstimatorSettings} picks. */
        RANGES_AND_ANGLES,
        /** The likelihood of every range and angle. Only one estimator makes it, and the paper has no such method. */
        LIKELIHOODS;

        public List<Method> locators() {
            return Stream.of(Method.values()).filter(each -> each.input == this).toList();
        }
    }

    /** The locators, each with what it needs. */
    public enum Method {
        IRLS(Input.RANGES_AND_ANGLES),
        ML_GRADIENT(Input.RANGES_AND_ANGLES),
        ML_GRID(Input.RANGES_AND_ANGLES),
        DIRECT(Input.LIKELIHOODS);

        private final Input input;

        Method(Input input) {
            this.input = input;
        }

        public Input input() {
            return input;
        }

        /** Returns the name as users write it. */
        @Override
        public String toString() {
            return Words.of(this);
        }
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
