package io.scatterloc.formats.site;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;

/** A receiver's antennas: an evenly spaced line, or each element's offset. */
final class ArraySection {
    private static final int MAX_ELEMENTS = 8;
    private static final double LEAST_SPACING_M = 0.001;
    private static final double MAX_SPACING_M = 10;

    private ArraySection() {}

    static CentredArray read(Section in, Point position) {
        boolean listed = in.get("offsets_m").isPresent();
        List<Point> offsetsM = listed ? offsets(in) : List.of();
        int elements = listed ? offsetsM.size() : in.get("elements").integer(1, MAX_ELEMENTS);
        // A lone antenna has neither a spacing nor an axis.
        boolean lone = elements == 1;
        Value axis = in.get("axis_deg");
        double axisRadians = Math.toRadians(lone || listed ? axis.number(-360, 360, 0) : axis.number(-360, 360));
        Facing facing = in.get("facing").choice(Facing.BOTH);
        if (listed) {
            return CentredArray.of(position, offsetsM, axisRadians, facing);
        }
        Value spacing = in.get("spacing_m");
        double spacingM = lone ? spacing.number(0, MAX_SPACING_M, 0) : spacing.number(LEAST_SPACING_M, MAX_SPACING_M);
        return new CentredArray(
                position,
                new AntennaArray(
                        elements, spacingM > 0 ? spacingM : CentredArray.NOMINAL_SPACING_M, axisRadians, facing));
    }

    /** Whether the number of elements could be read. */
    static boolean counted(Section in) {
        return in.get("elements").isValid() && in.get("offsets_m").isValid();
    }

    static void write(AntennaArray array, YamlWriter out) {
        out.put("elements", array.elements());
        if (array.isEvenLine()) {
            out.put("spacing_m", array.spacingM());
        } else {
            out.putPoints("offsets_m", array.offsetsM());
        }
        out.putConverted("axis_deg", array.axisRadians(), Math::toRadians);
        out.put("facing", array.facing());
    }

    private static List<Point> offsets(Section in) {
        Value list = in.get("offsets_m");
        List<Value> entries = list.list(
                1,
                MAX_ELEMENTS,
                "list 1 to " + MAX_ELEMENTS + " elements' offsets in metres, such as [[0, 0], [0.16, 0]]");
        List<Point> offsetsM = new ArrayList<>();
        for (Value entry : entries) {
            Point offset = entry.place();
            if (entry.isValid() && offset.length() > MAX_SPACING_M) {
                entry.reject("write the offset from the receiver's position in metres, up to 10");
            } else if (list.isValid()
                    && offsetsM.stream().anyMatch(other -> other.distanceTo(offset) < LEAST_SPACING_M)) {
                entry.reject("another element stands at this place; give each its own");
            } else if (list.isValid()
                    && entry.items().size() != entries.get(0).items().size()) {
                // A decimal comma, as in [0,6, 0], would otherwise pass for a height.
                entry.reject("write every offset as [x, y] or every one as [x, y, z], with a point for decimals");
            }
            offsetsM.add(offset);
        }
        if (in.get("spacing_m").isPresent()) {
            in.get("spacing_m").reject("offsets_m places the elements already; remove one of the two");
        }
        Value count = in.get("elements");
        if (list.isValid() && count.integer(1, MAX_ELEMENTS, entries.size()) != entries.size()) {
            count.reject("offsets_m lists " + entries.size() + "; make the two agree, or remove this");
        }
        return list.isValid() ? offsetsM : List.of(Point.ORIGIN);
    }
}
