package io.scatterloc.formats.csv;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads {@code tag,x,y[,z]}: tags at surveyed places. */
public final class SurveyedTags {
    private static final Pattern HEXADECIMAL = Pattern.compile("[0-9a-f]{1,64}");

    /** What a spreadsheet makes of an id such as 120000e2, or of a long one with decimal digits only. */
    private static final Pattern SCIENTIFIC = Pattern.compile("\\d++([.,]\\d++)?e[+-]\\d++|\\d++[.,]\\d++(e\\d++)?");

    private SurveyedTags() {}

    /** As {@link #read(Path, TagFormat, double)}, with z = 0 where the file gives none. */
    public static Map<String, Point> read(Path path, TagFormat format) {
        return read(path, format, 0);
    }

    /** Returns at least one tag, in the file's order, keyed by its zero-padded, lower-case hexadecimal id. */
    public static Map<String, Point> read(Path path, TagFormat format, double defaultHeightM) {
        Map<String, Point> tags = new LinkedHashMap<>();
        for (CsvTable.Row row : CsvTable.read(path, List.of("tag", "x", "y")).rows()) {
            String id = id(row, format.idBits());
            Point place = new Point(
                    row.number("x"), row.number("y"), row.optionalNumber("z").orElse(defaultHeightM));
            if (tags.put(id, place) != null) {
                throw row.problem("tag " + id + " is listed twice; keep one of its rows");
            }
        }
        if (tags.isEmpty()) {
            throw new BadInputException(path + " lists no tags; add a row of tag,x,y for each");
        }
        return Collections.unmodifiableMap(tags);
    }

    private static String id(CsvTable.Row row, int bits) {
        String shown = CsvTable.shown(row.text("tag"));
        String text = row.text("tag").toLowerCase(Locale.ROOT).replaceFirst("^'?(0x)?", "");
        if (SCIENTIFIC.matcher(text).matches()) {
            throw row.problem("tag is " + shown + ": a spreadsheet took the id for a number and lost its digits;"
                    + " format the column as text and enter the id again");
        }
        if (!HEXADECIMAL.matcher(text).matches()) {
            throw row.problem("tag is " + shown + "; write the id in hexadecimal, as the outputs do");
        }
        return PacketLayout.spellTag(text, bits)
                .orElseThrow(() -> row.problem(
                        "tag " + shown + " does not fit the site's " + bits + "-bit ids; check it, or tag.id_bits"));
    }
}
