package io.scatterloc.simulator;

/**
 * A foreign signal in the backscatter channels, arriving as one plane wave.
 *
 * @param offsetHz from the centre of the backscatter band
 * @param bandwidthHz of Gaussian noise; 0 for a steady tone
 * @param levelDb above the power that a tag on the reference link gives one antenna, over all transmitters and tones
 * @param angleRadians θ off each array's broadside, which is to the left of its axis; the wave is level
 */
public record Interferer(
        double offsetHz,
        double bandwidthHz,
        double levelDb,
        double angleRadians,
        double fromSeconds,
        double toSeconds) {}
