package io.scatterloc.model.site;

/**
 * The settings that choose and tune algorithms, as opposed to those that describe the site.
 *
 * @param asPublished whether to follow the paper's printed algorithms, without this project's improvements
 * @param pool how many of a tag's latest packets are located together
 */
public record Processing(
        DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator, boolean asPublished, int pool) {
    public Processing(
            DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator, boolean asPublished) {
        this(decoder, estimator, locator, asPublished, 1);
    }

    public Processing(DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator) {
        this(decoder, estimator, locator, false);
    }

    public static final Processing DEFAULT =
            new Processing(DecoderSettings.DEFAULT, EstimatorSettings.DEFAULT, LocatorSettings.DEFAULT);
}
