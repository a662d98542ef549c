package io.scatterloc.model.result;

import io.scatterloc.model.site.Direction;

/**
 * One direction from which a link may have come. A sparse array has grating lobes, so a link can have several. Each also
 * stands for the directions that the array's shape makes the same: its image in a flat array's plane, or its whole cone
 * about a line.
 *
 * @param share its beam's power against that of the link's best lobe, from 0 to 1
 */
public record Lobe(Direction direction, double share) {}
