package io.scatterloc.model.site;

/**
 * The settings that choose and tune algorithms, as opposed to those that describe the site.
 *
 * @param asPublished whether to follow the paper's printed algorithms, without this project's improvements
 */
public record Processing(
        DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator, boolean asPublished) {
    public Processing(DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator) {
        this(decoder, estimator, locator, false);
    }

    public static final Processing DEFAULT =
            new Processing(DecoderSettings.DEFAULT, EstimatorSettings.DEFAULT, LocatorSettings.DEFAULT);
}
