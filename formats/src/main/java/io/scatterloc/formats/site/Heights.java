package io.scatterloc.formats.site;

import io.scatterloc.model.site.Site;
import java.util.List;

/** Heights are given for all radios and the tags, or for none. That also catches a decimal comma, as in [1, 6,5]. */
final class Heights {
    private Heights() {}

    static boolean needed(Site site) {
        return site.area().min().z() != 0
                || site.area().solvesHeight()
                || site.transmitters().stream().anyMatch(each -> each.position().z() != 0)
                || site.receivers().stream().anyMatch(each -> each.position().z() != 0);
    }

    static void check(Section area, List<Value> radios) {
        String key = area.get("heights_m").isPresent() ? "heights_m" : "tag_height_m";
        Value tagHeight = area.get(key);
        for (Value radio : radios) {
            Value position = radio.section().get("position");
            if (!position.isValid()
                    || tagHeight.isPresent() == (position.items().size() == 3)) {
                continue;
            }
            position.reject(
                    tagHeight.isPresent()
                            ? "area." + key + " is set, so write [x, y, z] with this radio's height"
                            : "write [x, y] with a point for decimals; or, for heights, set area.tag_height_m too");
        }
    }
}
