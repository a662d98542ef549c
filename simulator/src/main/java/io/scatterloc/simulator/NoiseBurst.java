package io.scatterloc.simulator;

/**
 * Extra white noise on every channel, independent between them.
 *
 * @param levelDb its power above the receiver's own noise
 */
public record NoiseBurst(double startSeconds, double durationSeconds, double levelDb) {}
