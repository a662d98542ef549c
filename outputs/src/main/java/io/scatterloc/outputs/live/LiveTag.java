package io.scatterloc.outputs.live;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.site.Point;
import java.util.List;
import java.util.Optional;

/**
 * A tag as it now is.
 *
 * @param zones the ids of those that it is in
 * @param truth where it really is, which only the demo knows
 */
public record LiveTag(Position position, List<String> zones, Optional<Point> truth) {}
