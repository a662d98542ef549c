package io.scatterloc.formats.site;

import io.scatterloc.model.site.ClockTolerance;

final class ClocksSection {
    private ClocksSection() {}

    static ClockTolerance read(Section in) {
        ClockTolerance usual = ClockTolerance.DEFAULT;
        return new ClockTolerance(
                in.get("transmitter_ppm").number(0, ClockTolerance.MOST_PPM, usual.transmitterPpm()),
                in.get("tag_ppm").number(0, ClockTolerance.MOST_PPM, usual.tagPpm()),
                in.get("bit_ppm").number(0, ClockTolerance.MOST_BIT_PPM, usual.bitPpm()));
    }

    static void write(ClockTolerance clocks, YamlWriter out) {
        out.put("transmitter_ppm", clocks.transmitterPpm());
        out.put("tag_ppm", clocks.tagPpm());
        out.put("bit_ppm", clocks.bitPpm());
    }
}
