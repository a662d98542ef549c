package io.scatterloc.model.site.file;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

final class ReferenceTagsSection {
    private static final int MOST_TAGS = 64;
    private static final Pattern HEX = Pattern.compile("(0[xX])?[0-9a-fA-F]{1,128}");

    private ReferenceTagsSection() {}

    /** By id, spelt as the outputs spell it. A place without a height has the tags' usual one. */
    static Map<String, Point> read(Value list, TagFormat format, Value tagHeight, double tagHeightM) {
        Map<String, Point> places = new LinkedHashMap<>();
        if (!list.isPresent()) {
            return places;
        }
        for (Value entry : list.list(0, MOST_TAGS, "list up to " + MOST_TAGS + " tags, each starting with \"- \"")) {
            Section in = entry.section();
            Value id = in.get("id");
            String text = id.text(HEX, "write the tag's id in hexadecimal, as packets.jsonl does");
            Value position = in.get("position");
            Point given = tagHeight.isPresent() ? position.place() : position.point();
            Point place = position.items().size() == 3 ? given : new Point(given.x(), given.y(), tagHeightM);
            if (text.isEmpty()) {
                continue;
            }
            BigInteger number = new BigInteger(text.replaceFirst("^0[xX]", ""), 16);
            String digits = number.toString(16);
            if (number.bitLength() > format.idBits()) {
                id.conflict("longer than tag.id_bits = " + format.idBits() + "; copy it from packets.jsonl");
            } else if (places.put("0".repeat(Math.max(0, (format.idBits() + 3) / 4 - digits.length())) + digits, place)
                    != null) {
                id.conflict("already listed; give each tag once");
            }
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
