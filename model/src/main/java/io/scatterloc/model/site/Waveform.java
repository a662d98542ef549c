package io.scatterloc.model.site;

/** The comb of tones that every transmitter sends. */
public record Waveform(double centerHz, int subcarriers, double spacingHz) {
    public static final double SPEED_OF_LIGHT_M_PER_S = 299_792_458.0;

    /** A tone's distance from the centre frequency. */
    public double toneHz(Transmitter transmitter, int tone) {
        int fromMiddle = tone - subcarriers / 2;
        return transmitter.offsetHz() + fromMiddle * spacingHz;
    }

    /** Paths whose lengths differ by this much look alike. */
    public double unambiguousRangeM() {
        return SPEED_OF_LIGHT_M_PER_S / spacingHz;
    }

    /** The length of a resolution cell, c / bandwidth. */
    public double resolutionM() {
        return unambiguousRangeM() / subcarriers;
    }
}
