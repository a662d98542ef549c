package io.scatterloc.model;

import java.math.BigDecimal;
import java.util.Locale;

/** Spells values as users write them, in the site file and on the command line. */
public final class Words {
    private Words() {}

    /** Returns a choice's name, such as {@code ml-grid}. */
    public static String of(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns a number without an exponent or trailing zeros. */
    public static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
