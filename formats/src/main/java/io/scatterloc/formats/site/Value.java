package io.scatterloc.formats.site;

import io.scatterloc.model.Words;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.Point;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One value in the file, or the place where one is missing. Reading never throws: a wrong value is recorded and a
 * stand-in returned, so that reading goes on. Checks that combine values ask {@link #isValid()} first.
 */
final class Value {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d[\\d_]*\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");
    private static final Pattern FLAG = Pattern.compile("true|false", Pattern.CASE_INSENSITIVE);
    private static final Pattern NAME =
            Pattern.compile("[^\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]{1,128}");
    private static final Pattern FILE = Pattern.compile("\\P{Cc}{1,4096}");
    private static final double MAX_COORDINATE_M = 1e7;

    private final Problems problems;
    private final String key;
    private final int line;
    private final @Nullable Node node;
    private @Nullable Section section;
    private List<Value> items = List.of();

    Value(Problems problems, String key, int line, @Nullable Node node) {
        this.problems = problems;
        this.key = key;
        this.line = line;
        this.node = node;
    }

    int line() {
        return line;
    }

    boolean isPresent() {
        return node != null;
    }

    boolean isSection() {
        return node instanceof MappingNode;
    }

    boolean isList() {
        return node instanceof SequenceNode;
    }

    boolean isValid() {
        return !problems.touch(key);
    }

    /** Records an error, unless this value or its section has one already. */
    void reject(String remedy) {
        if (!problems.cover(key)) {
            problems.add(line, key, (node == null ? " is missing: " : " = " + quoted() + ": ") + remedy);
        }
    }

    /** Records that this value, though well formed, cannot work with others. There may be several such reasons. */
    void conflict(String reason) {
        problems.add(line, key + " = " + quoted() + ":", " " + reason);
    }

    double number(double min, double max) {
        double number = parsed();
        if (number >= min && number <= max) {
            return number;
        }
        reject("write a number from " + Words.plain(min) + " to " + Words.plain(max) + notation(number));
        return min;
    }

    double number(double min, double max, double absent) {
        return isPresent() ? number(min, max) : absent;
    }

    /** Reads a number. If something else is written, the error names {@code forms} as what may stand here. */
    double number(double min, double max, String forms) {
        if (Double.isNaN(parsed())) {
            reject("write " + forms);
        }
        return number(min, max);
    }

    /** Reads a size that is written in megabytes, and returns it in bytes. */
    long megabytes(double minMb, double maxMb, long absentBytes) {
        return isPresent() ? Math.round(number(minMb, maxMb) * FileSettings.BYTES_PER_MB) : absentBytes;
    }

    int integer(int min, int max) {
        double number = parsed();
        if (number >= min && number <= max && number == Math.rint(number)) {
            return (int) number;
        }
        reject("write a whole number from " + min + (max == Integer.MAX_VALUE ? " up" : " to " + max));
        return min;
    }

    int integer(int min, int max, int absent) {
        return isPresent() ? integer(min, max) : absent;
    }

    /** The text as it is written, whatever type YAML would give it. */
    String text(Pattern form, String remedy) {
        if (form.matcher(scalar()).matches()) {
            return scalar();
        }
        reject(remedy);
        return "";
    }

    String text(Pattern form, String remedy, String absent) {
        return isPresent() ? text(form, remedy) : absent;
    }

    /** Reads free text for people. Line breaks and bidirectional control characters are refused. */
    String name() {
        return text(NAME, "write 1 to 128 characters on one line, with no control characters");
    }

    Optional<String> optionalName() {
        return isPresent() ? Optional.of(name()) : Optional.empty();
    }

    /** A path, which unless it is absolute starts from this folder. */
    Optional<Path> file(Path folder) {
        try {
            return isPresent() ? Optional.of(folder.resolve(text(FILE, "write a file's path"))) : Optional.empty();
        } catch (InvalidPathException e) {
            reject("this host's locale cannot spell that path; set LANG=C.UTF-8, or rename the file");
            return Optional.empty();
        }
    }

    boolean flag(boolean absent) {
        return isPresent() ? text(FLAG, "write true or false").equalsIgnoreCase("true") : absent;
    }

    /** A name that is safe as a file name, and that differs by more than case from those in {@code taken}. */
    String id(Map<String, Value> taken) {
        String id = text(ID, "write up to 64 ASCII letters, digits, '_', '-' and '.', starting with a letter or digit");
        Value first = id.isEmpty() ? null : taken.putIfAbsent(id.toLowerCase(Locale.ROOT), this);
        if (first != null) {
            conflict("already used on line " + first.line + "; give each its own id");
        }
        return id;
    }

    <E extends Enum<E>> E choice(E absent) {
        if (!isPresent()) {
            return absent;
        }
        List<String> words = new ArrayList<>();
        for (E each : absent.getDeclaringClass().getEnumConstants()) {
            words.add(Words.of(each));
            if (Words.of(each).equalsIgnoreCase(scalar().replace('_', '-'))) {
                return each;
            }
        }
        reject("choose from " + String.join(", ", words));
        return absent;
    }

    Point point() {
        return point(2, "write [x, y] in metres, with a point for decimals");
    }

    /** A point that may have a height. */
    Point place() {
        return point(3, "write [x, y] or [x, y, z] in metres, with a point for decimals");
    }

    private Point point(int mostCoordinates, String remedy) {
        List<Value> entries = list(2, mostCoordinates, remedy);
        if (entries.size() < 2 || entries.size() > mostCoordinates) {
            return new Point(0, 0);
        }
        double[] xyz = new double[3];
        for (int i = 0; i < entries.size(); i++) {
            xyz[i] = entries.get(i).number(-MAX_COORDINATE_M, MAX_COORDINATE_M);
        }
        return new Point(xyz[0], xyz[1], xyz[2]);
    }

    /** The entries of a list. They are returned even if their number is wrong. */
    List<Value> list(int min, int max, String remedy) {
        List<Value> entries = new ArrayList<>();
        if (node instanceof SequenceNode sequence) {
            for (Node entry : sequence.getValue()) {
                entries.add(new Value(
                        problems,
                        key + "[" + entries.size() + "]",
                        entry.getStartMark().getLine() + 1,
                        entry));
            }
        }
        if (!(node instanceof SequenceNode) || entries.size() < min || entries.size() > max) {
            reject(remedy);
        }
        items = entries;
        return entries;
    }

    /** A list that may be left out or left empty. */
    List<Value> optionalList(int max, String what) {
        return node == null || node.getTag().equals(Tag.NULL)
                ? List.of()
                : list(0, max, "list up to " + max + " " + what + ", each starting with \"- \"");
    }

    /** The entries that {@link #list} last returned. */
    List<Value> items() {
        return items;
    }

    Section section() {
        if (!(node instanceof MappingNode)) {
            reject("write a section of \"key: value\" lines, as in config/testbed.yaml");
        }
        return entries();
    }

    Section optionalSection() {
        return node == null || node.getTag().equals(Tag.NULL) ? entries() : section();
    }

    void rejectUnknownKeys() {
        if (section != null) {
            section.rejectUnknownKeys();
        }
        items.forEach(Value::rejectUnknownKeys);
    }

    /** The value as messages show it. */
    String quoted() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream().allMatch(ScalarNode.class::isInstance)
                    ? Problems.shorten(sequence.getValue().stream()
                            .map(entry -> ((ScalarNode) entry).getValue())
                            .collect(Collectors.joining(", ", "[", "]")))
                    : "a list of " + sequence.getValue().size();
        }
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue().isBlank() ? "nothing" : Problems.shorten(withoutPassword(scalar.getValue()));
        }
        return "{...}";
    }

    /** A secret does not belong in the file, but one that was put there must not reach the log through a message. */
    private String withoutPassword(String text) {
        return key.matches("(?i).*(password|token|secret)") ? "***" : Problems.withoutSecrets(text);
    }

    private Section entries() {
        if (section == null) {
            section = new Section(
                    problems, key, line, node instanceof MappingNode mapping ? mapping.getValue() : List.of());
        }
        return section;
    }

    private String scalar() {
        return node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL)
                ? scalar.getValue().strip()
                : "";
    }

    /** NaN unless this is a decimal number. Adding zero turns −0 into 0, which records would tell apart. */
    private double parsed() {
        String text = scalar().replace('\u2212', '-');
        return NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace("_", "")) + 0.0 : Double.NaN;
    }

    private String notation(double number) {
        return Double.isNaN(number) && !scalar().isEmpty() ? ", with no unit or comma, such as 0.5 or 897.5e6" : "";
    }
}
