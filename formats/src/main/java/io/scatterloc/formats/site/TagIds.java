package io.scatterloc.formats.site;

import io.scatterloc.model.air.PacketLayout;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tag ids in the site file's lists. */
final class TagIds {
    private static final Pattern HEX = Pattern.compile("(0[xX])?[0-9a-fA-F]{1,128}");

    private TagIds() {}

    /** Returns the id as the outputs spell it, or nothing if it is wrong or already taken. */
    static Optional<String> read(Value id, int idBits, Set<String> taken) {
        String text = id.text(HEX, "write the tag's id in hexadecimal, as packets.jsonl does");
        if (text.isEmpty()) {
            return Optional.empty();
        }
        Optional<String> tag = PacketLayout.spellTag(text, idBits);
        if (tag.isEmpty()) {
            id.conflict("longer than tag.id_bits = " + idBits + "; copy it from packets.jsonl");
        } else if (taken.contains(tag.get())) {
            id.conflict("already listed; give each tag once");
            return Optional.empty();
        }
        return tag;
    }
}
