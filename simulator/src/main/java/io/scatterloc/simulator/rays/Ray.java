package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;

/**
 * One path between two antennas, which contributes gain · exp(j · radians − j2πf · length / c) at the frequency f.
 *
 * @param origin the point from which the last leg seems to come: the source, its image, or a scatterer
 * @param lengthM the electrical length, which is the delay times the speed of light
 * @param gain the amplitude, on a scale where free space gives 1 / length
 */
public record Ray(Point origin, double lengthM, double gain, double radians) {}
