package io.scatterloc.formats.site;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;

final class AreaSection {
    private AreaSection() {}

    static Area read(Section in) {
        Point min = in.get("min").point();
        Point max = in.get("max").point();
        if (in.get("min").isValid() && in.get("max").isValid() && (max.x() <= min.x() || max.y() <= min.y())) {
            in.get("max")
                    .reject("both x and y must exceed those of min, "
                            + in.get("min").quoted());
        }
        double heightM = in.get("tag_height_m").number(-10_000, 10_000, 0);
        return new Area(new Point(min.x(), min.y(), heightM), new Point(max.x(), max.y(), heightM));
    }

    static void write(Area area, boolean heights, YamlWriter out) {
        out.put("min", area.min());
        out.put("max", area.max());
        if (heights) {
            out.put("tag_height_m", area.min().z());
        }
    }
}
