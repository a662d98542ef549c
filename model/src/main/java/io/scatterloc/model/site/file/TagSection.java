package io.scatterloc.model.site.file;

import io.scatterloc.model.site.TagFormat;
import java.util.regex.Pattern;

final class TagSection {
    private static final Pattern PREAMBLE = Pattern.compile("[01]{12,128}");

    private TagSection() {}

    static TagFormat read(Section in) {
        return new TagFormat(
                in.get("shift_hz").number(1e3, 1e10),
                seconds(in.get("bit_us").number(0.1, 1e5)),
                in.get("preamble").text(PREAMBLE, "write 12 to 128 bits, each 0 or 1"),
                in.get("id_bits").integer(1, 64),
                in.get("payload_bits").integer(0, 256));
    }

    static void write(TagFormat tag, YamlWriter out) {
        out.put("shift_hz", tag.shiftHz());
        out.putConverted("bit_us", tag.bitSeconds(), TagSection::seconds);
        out.put("preamble", tag.preamble());
        out.put("id_bits", tag.idBits());
        out.put("payload_bits", tag.payloadBits());
    }

    private static double seconds(double microseconds) {
        return microseconds / 1e6;
    }
}
