package io.scatterloc.formats.site;

import io.scatterloc.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Collects a file's errors, so that the user sees them all in one run. */
final class Problems {
    private static final int MAX_QUOTED_CHARACTERS = 60;

    private final Path file;
    private final List<Problem> found = new ArrayList<>();

    private record Problem(int line, String key, String text) {}

    Problems(Path file) {
        this.file = file;
    }

    void add(int line, String key, String text) {
        found.add(new Problem(line, key, text));
    }

    /** Forgets the errors of a key whose cause is reported elsewhere. */
    void withdraw(String key) {
        found.removeIf(problem -> problem.key.equals(key));
    }

    /** Whether an error concerns this key, a part of it or a section that holds it. */
    boolean touch(String key) {
        return found.stream().anyMatch(problem -> holds(key, problem.key) || holds(problem.key, key));
    }

    /** Whether an error concerns this key or a section that holds it. */
    boolean cover(String key) {
        return found.stream().anyMatch(problem -> holds(problem.key, key));
    }

    void throwIfAny() {
        if (!found.isEmpty()) {
            throw new BadInputException(found.stream()
                    .sorted(Comparator.comparingInt(Problem::line))
                    .map(problem -> "\n  " + file + ":" + problem.line + ": " + problem.key + problem.text)
                    .collect(Collectors.joining(
                            "",
                            "the site file has " + found.size() + (found.size() == 1 ? " error:" : " errors:"),
                            "")));
        }
    }

    /** Masks what follows a key that names a secret, and the login of an address. Call it before {@link #shorten}. */
    static String withoutSecrets(String text) {
        return text.replaceFirst("(?is)((?:password|token|secret)[\"']?\\s*[:=]).*", "$1 ***")
                .replaceFirst(text.contains("//") ? "(?<=//).*@" : "(?<![^\\s\"'])[^\\s\"':]++:\\S+@", "***@");
    }

    static String shorten(String text) {
        String line = text.replace('\n', ' ');
        return line.length() <= MAX_QUOTED_CHARACTERS ? line : line.substring(0, MAX_QUOTED_CHARACTERS) + "...";
    }

    private static boolean holds(String outer, String inner) {
        return inner.equals(outer) || inner.startsWith(outer + ".") || inner.startsWith(outer + "[");
    }
}
