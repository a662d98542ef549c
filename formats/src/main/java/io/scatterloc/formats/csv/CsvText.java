package io.scatterloc.formats.csv;

import java.util.regex.Pattern;

/** Text as a cell of a CSV file: quoted as in RFC 4180, and with a leading {@code '} if it would begin a formula. */
public final class CsvText {
    /** Spreadsheets skip blanks before a formula, and some take the full-width signs too. */
    private static final Pattern FORMULA =
            Pattern.compile("[\\t\\r\\n]|[\\p{Z}\\p{C}]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20]");

    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d++(\\.\\d++)?([eE][+-]?\\d++)?");

    private CsvText() {}

    /** Quotes only where a reader needs it, and leaves a signed number as it is. */
    public static String cell(String text) {
        if (NUMBER.matcher(text).matches()) {
            return text;
        }
        boolean plain = text.chars().noneMatch(c -> ",\"\r\n".indexOf(c) >= 0)
                && !FORMULA.matcher(text).lookingAt();
        return plain ? text : quoted(text);
    }

    public static String quoted(String text) {
        return (FORMULA.matcher(text).lookingAt() ? "\"'" : "\"") + text.replace("\"", "\"\"") + '"';
    }
}
