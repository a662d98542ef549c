package io.scatterloc.formats.site;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import java.util.List;

final class AreaSection {
    private static final double MAX_HEIGHT_M = 10_000;

    private AreaSection() {}

    static Area read(Section in) {
        Point min = in.get("min").point();
        Point max = in.get("max").point();
        if (in.get("min").isValid() && in.get("max").isValid() && (max.x() <= min.x() || max.y() <= min.y())) {
            in.get("max")
                    .reject("both x and y must exceed those of min, "
                            + in.get("min").quoted());
        }
        Value usual = in.get("tag_height_m");
        Value span = in.get("heights_m");
        double heightM = usual.number(-MAX_HEIGHT_M, MAX_HEIGHT_M, 0);
        double[] ends = span.isPresent() ? ends(span) : new double[] {heightM, heightM};
        if (!usual.isPresent()) {
            heightM = (ends[0] + ends[1]) / 2;
        } else if (usual.isValid() && span.isValid() && (heightM < ends[0] || heightM > ends[1])) {
            usual.reject("it must lie within heights_m, " + span.quoted() + "; or leave it out, for their middle");
        }
        return new Area(new Point(min.x(), min.y(), heightM), new Point(max.x(), max.y(), heightM), ends[0], ends[1]);
    }

    private static double[] ends(Value span) {
        String remedy = "write [lowest, highest] in metres, with a point for decimals and the second above the first";
        double[] ends = span.list(2, 2, remedy).stream()
                .mapToDouble(end -> end.number(-MAX_HEIGHT_M, MAX_HEIGHT_M))
                .toArray();
        if (span.isValid() && ends[1] <= ends[0]) {
            span.reject(remedy);
        }
        return span.isValid() ? ends : new double[2];
    }

    static void write(Area area, boolean heights, YamlWriter out) {
        out.put("min", area.min());
        out.put("max", area.max());
        if (heights) {
            out.put("tag_height_m", area.min().z());
        }
        if (area.solvesHeight()) {
            out.putNumbers("heights_m", List.of(area.lowestM(), area.highestM()));
        }
    }
}
