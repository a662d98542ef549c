package io.scatterloc.model.service;

import io.scatterloc.model.site.Area;
import java.nio.file.Path;

/** A picture under the map, stretched over a rectangle of the site with +y at its top. */
public record FloorPlan(Path file, Area covers) {}
