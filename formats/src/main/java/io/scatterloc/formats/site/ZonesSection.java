package io.scatterloc.formats.site;

import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

final class ZonesSection {
    private static final int MOST_ZONES = 1000;
    private static final int MOST_CORNERS = 256;

    private ZonesSection() {}

    static List<Zone> read(Value list) {
        List<Zone> zones = new ArrayList<>();
        Map<String, Value> taken = new HashMap<>();
        for (Value entry : list.optionalList(MOST_ZONES, "zones")) {
            Section in = entry.section();
            String id = in.get("id").id(taken);
            Value name = in.get("name");
            zones.add(new Zone(id, name.isPresent() ? name.name() : id, polygon(in.get("polygon"))));
        }
        return zones;
    }

    static void write(List<Zone> zones, YamlWriter out) {
        for (Zone zone : zones) {
            YamlWriter item = out.item("zones");
            item.put("id", zone.id());
            item.put("name", zone.name());
            item.putPairs("polygon", zone.polygon(), Point::x, Point::y);
        }
    }

    /** A corner that repeats its neighbour, as the last does in GeoJSON, is left out. */
    private static List<Point> polygon(Value value) {
        List<Point> corners = new ArrayList<>();
        for (Value entry : value.list(3, MOST_CORNERS, "list 3 to " + MOST_CORNERS + " corners, each as [x, y]")) {
            Point corner = entry.point();
            if (corners.isEmpty() || !corner.equals(corners.get(corners.size() - 1))) {
                corners.add(corner);
            }
        }
        if (corners.size() > 1 && corners.get(0).equals(corners.get(corners.size() - 1))) {
            corners.remove(corners.size() - 1);
        }
        if (value.isValid() && crossesItself(corners)) {
            value.conflict("its edges cross; list the corners in the order in which one walks round the zone");
        } else if (value.isValid() && corners.stream().allMatch(c -> corners.size() < 3 || onLine(corners, c))) {
            value.conflict("its corners lie on one line, so nothing can be inside");
        }
        return corners;
    }

    private static boolean onLine(List<Point> corners, Point corner) {
        return side(corners.get(0), corners.get(1), corner) == 0;
    }

    private static boolean crossesItself(List<Point> corners) {
        for (int i = 0; i < corners.size(); i++) {
            for (int j = i + 2; j < corners.size(); j++) {
                Point a = corners.get(i);
                Point b = corners.get(i + 1);
                Point c = corners.get(j);
                Point d = corners.get((j + 1) % corners.size());
                if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private static double side(Point from, Point to, Point at) {
        return (to.x() - from.x()) * (at.y() - from.y()) - (to.y() - from.y()) * (at.x() - from.x());
    }
}
