package io.scatterloc.model.site;

/**
 * Limits of the packet decoder.
 *
 * @param toneGroup neighbouring tones summed before the search for packets; 0 derives it from the area's size
 * @param maxOverlap the most signals that are told apart in two packet lengths
 */
public record DecoderSettings(int toneGroup, int maxOverlap) {
    public static final DecoderSettings DEFAULT = new DecoderSettings(0, 32);
}
