package io.scatterloc.formats.site;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Guesses which word was meant. */
final class Spelling {
    private Spelling() {}

    /** The closest known word, unless most of it would have to change. */
    static Optional<String> nearest(String word, Collection<String> known) {
        String lower = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(each -> 2 * edits(lower, each) <= Math.max(lower.length(), each.length())
                        || each.startsWith(lower + "_"))
                .min(Comparator.comparingInt(each -> edits(lower, each)));
    }

    /** Levenshtein's distance. */
    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replace = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replace, 1 + Math.min(row[j], row[j + 1]));
            }
        }
        return row[to.length()];
    }
}
