package io.scatterloc.model.site;

import io.scatterloc.model.BadInputException;

/**
 * The settings that choose and tune algorithms, as opposed to those that describe the site.
 *
 * @param asPublished whether to follow the paper's printed algorithms, without this project's improvements
 * @param pool how many of a tag's latest packets are located together
 */
public record Processing(
        DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator, boolean asPublished, int pool) {
    public static final Processing DEFAULT =
            new Processing(DecoderSettings.DEFAULT, EstimatorSettings.DEFAULT, LocatorSettings.DEFAULT);

    private static final int MOST_POOLED = 256;

    public Processing(DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator) {
        this(decoder, estimator, locator, false, 1);
    }

    public Processing with(EstimatorSettings.Method method) {
        return new Processing(decoder, estimator.withMethod(method), locator, asPublished, pool);
    }

    public Processing with(LocatorSettings.Method method) {
        return new Processing(decoder, estimator, locator.withMethod(method), asPublished, pool);
    }

    public Processing withAsPublished(boolean other) {
        return new Processing(decoder, estimator, locator, other, pool);
    }

    public Processing withPool(int packets) {
        if (packets < 1 || packets > MOST_POOLED) {
            throw new BadInputException("--pool is " + packets + "; give 1 to " + MOST_POOLED + " packets");
        }
        return new Processing(decoder, estimator, locator, asPublished, packets);
    }
}
