package io.scatterloc.formats.site;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** A mapping in the file. The keys that its reader asks for are the known ones, so no list of them can go stale. */
final class Section {
    private final Problems problems;
    private final String prefix;
    private final int line;
    private final Map<String, Value> written = new LinkedHashMap<>();
    private final Map<String, Value> asked = new LinkedHashMap<>();

    Section(Problems problems, String key, int line, List<NodeTuple> entries) {
        this.problems = problems;
        this.prefix = key.isEmpty() ? "" : key + ".";
        this.line = line;
        for (NodeTuple entry : entries) {
            String name = entry.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "?";
            Value value = new Value(
                    problems, prefix + name, entry.getKeyNode().getStartMark().getLine() + 1, entry.getValueNode());
            Value first = written.putIfAbsent(name, value);
            if (first != null) {
                // The colon sets this apart from the first entry's own errors, which are still to be reported.
                problems.add(
                        value.line(),
                        prefix + name + " = " + value.quoted() + ":",
                        " already set on line " + first.line() + "; remove one of the two");
            }
        }
    }

    /** A key's value, which may be absent. Reading an absent value without a default is an error. */
    Value get(String name) {
        return asked.computeIfAbsent(
                name, unused -> written.getOrDefault(name, new Value(problems, prefix + name, line, null)));
    }

    Section section(String name) {
        return get(name).section();
    }

    /** A section that may be left out or left empty. */
    Section optionalSection(String name) {
        return get(name).optionalSection();
    }

    /** Reports every key, here and below, that nobody asked for. Call it after all reading. */
    void rejectUnknownKeys() {
        written.forEach((name, value) -> {
            if (asked.containsKey(name)) {
                value.rejectUnknownKeys();
                return;
            }
            Optional<String> nearest = Spelling.nearest(name, asked.keySet());
            // One slip is one error: the key that was meant is not reported missing as well.
            nearest.filter(meant -> !written.containsKey(meant)).ifPresent(meant -> problems.withdraw(prefix + meant));
            String remedy = nearest.map(meant -> "did you mean " + meant + "?")
                    .orElse("the keys here are " + String.join(", ", asked.keySet()));
            if (name.matches("\\d+")) {
                remedy = "if these digits belong to the number before them, write it with a decimal point and no comma";
            }
            problems.add(value.line(), prefix + name, " = " + value.quoted() + ": unknown key; " + remedy);
        });
    }
}
