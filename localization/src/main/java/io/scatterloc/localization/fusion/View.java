package io.scatterloc.localization.fusion;

/**
 * One receiver's sight of a packet, as far as matching needs it.
 *
 * @param receiver its place in the site's list
 * @param nanos the packet's start by that receiver's wall clock, since 1970
 * @param content whatever the caller needs of it later
 */
public record View<C>(int receiver, long nanos, String payload, C content) {}
