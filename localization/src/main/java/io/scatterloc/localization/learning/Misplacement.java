package io.scatterloc.localization.learning;

import io.scatterloc.model.site.Point;
import java.util.Map;

/**
 * Other positions of the radios that explain the tags far better than the site's do.
 *
 * @param positions by the radio's id: one radio that is elsewhere, or two transmitters that have each other's position
 */
public record Misplacement(Map<String, Point> positions) {}
