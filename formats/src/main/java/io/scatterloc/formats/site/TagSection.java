package io.scatterloc.formats.site;

import io.scatterloc.model.site.TagDelays;
import io.scatterloc.model.site.TagFormat;
import java.util.regex.Pattern;

final class TagSection {
    private static final Pattern PREAMBLE = Pattern.compile("[01]{12,128}");

    private enum Sideband {
        UPPER,
        LOWER
    }

    private TagSection() {}

    /** Returns id_bits, or 64 if that is wrong, so that the ids in the file are not reported as errors too. */
    static int idBits(Section in) {
        int bits = in.get("id_bits").integer(1, 64);
        return in.get("id_bits").isValid() ? bits : 64;
    }

    static TagFormat read(Section in, TagList tags) {
        int payloadBits = in.get("payload_bits").integer(0, 256);
        return new TagFormat(
                in.get("shift_hz").number(1e3, 1e10)
                        * (in.get("sideband").choice(Sideband.UPPER) == Sideband.UPPER ? 1 : -1),
                seconds(in.get("bit_us").number(0.1, 1e5)),
                in.get("preamble").text(PREAMBLE, "write 12 to 128 bits, each 0 or 1"),
                idBits(in),
                payloadBits,
                FramingKeys.read(in, idBits(in), payloadBits),
                new TagDelays(
                        in.get("delay_ns").number(-TagList.MOST_DELAY_NANOS, TagList.MOST_DELAY_NANOS, 0),
                        tags.delayNanos()));
    }

    static void write(TagFormat tag, YamlWriter out) {
        out.put("shift_hz", Math.abs(tag.shiftHz()));
        out.put("sideband", tag.shiftHz() > 0 ? Sideband.UPPER : Sideband.LOWER);
        out.putConverted("bit_us", tag.bitSeconds(), TagSection::seconds);
        out.put("preamble", tag.preamble());
        out.put("id_bits", tag.idBits());
        out.put("payload_bits", tag.payloadBits());
        out.put("delay_ns", tag.delays().usualNanos());
        FramingKeys.write(tag.framing(), out);
    }

    private static double seconds(double microseconds) {
        return microseconds / 1e6;
    }
}
