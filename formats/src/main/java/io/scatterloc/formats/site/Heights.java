package io.scatterloc.formats.site;

import io.scatterloc.model.site.Site;
import java.util.List;

/** Heights are given for all radios and the tags, or for none. That also catches a decimal comma, as in [1, 6,5]. */
final class Heights {
    private Heights() {}

    static boolean needed(Site site) {
        return site.area().min().z() != 0
                || site.transmitters().stream().anyMatch(each -> each.position().z() != 0)
                || site.receivers().stream().anyMatch(each -> each.position().z() != 0);
    }

    static void check(Value tagHeight, List<Value> radios) {
        for (Value radio : radios) {
            Value position = radio.section().get("position");
            if (!position.isValid()
                    || tagHeight.isPresent() == (position.items().size() == 3)) {
                continue;
            }
            position.reject(
                    tagHeight.isPresent()
                            ? "area.tag_height_m is set, so write [x, y, z] with this radio's height"
                            : "write [x, y] with a point for decimals; or, for heights, set area.tag_height_m too");
        }
    }
}
