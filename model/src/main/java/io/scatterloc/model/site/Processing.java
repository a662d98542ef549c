package io.scatterloc.model.site;

/** The settings that choose and tune algorithms, as opposed to those that describe the site. */
public record Processing(DecoderSettings decoder, EstimatorSettings estimator, LocatorSettings locator) {
    public static final Processing DEFAULT =
            new Processing(DecoderSettings.DEFAULT, EstimatorSettings.DEFAULT, LocatorSettings.DEFAULT);
}
