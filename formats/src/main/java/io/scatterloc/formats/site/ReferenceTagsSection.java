package io.scatterloc.formats.site;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import java.util.LinkedHashMap;
import java.util.Map;

final class ReferenceTagsSection {
    private static final int MOST_TAGS = 64;

    private ReferenceTagsSection() {}

    /**
     * Returns the places by tag id, spelt as in the outputs. A place without a height gets the tags' usual one, unless
     * tags can be at any height.
     */
    static Map<String, Point> read(Value list, TagFormat format, Section area, double tagHeightM) {
        Map<String, Point> places = new LinkedHashMap<>();
        for (Value entry : list.optionalList(MOST_TAGS, "tags")) {
            Section in = entry.section();
            Value position = in.get("position");
            boolean anyHeight = area.get("heights_m").isPresent();
            Point given = anyHeight || area.get("tag_height_m").isPresent() ? position.place() : position.point();
            if (anyHeight && position.isValid() && position.items().size() == 2) {
                position.reject("area.heights_m is set, so write [x, y, z] with this tag's height");
            }
            Point place = position.items().size() == 3 ? given : new Point(given.x(), given.y(), tagHeightM);
            TagIds.read(in.get("id"), format.idBits(), places.keySet()).ifPresent(tag -> places.put(tag, place));
        }
        return places;
    }

    static void write(Map<String, Point> places, boolean heights, YamlWriter out) {
        places.forEach((tag, place) -> {
            YamlWriter item = out.item("reference_tags");
            item.put("id", tag);
            item.put("position", place, heights);
        });
    }
}
