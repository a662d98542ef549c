package io.scatterloc.formats.site;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.Tag;

/** Turns a file into a YAML tree whose scalars keep their text and line. No YAML type guessing is used. */
final class YamlDocument {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern TAB_INDENT = Pattern.compile(" *\t[ \t]*[^ \t#].*");

    private YamlDocument() {}

    static Node read(Path path) {
        // No-break spaces come with text pasted from web pages, and cannot be seen.
        String text = TextFiles.read(path, "site file", MAX_BYTES).replace('\u00A0', ' ');
        List<String> lines = text.lines().toList();
        LoaderOptions options = new LoaderOptions();
        options.setMergeOnCompose(true);
        rejectTabIndents(path, lines);
        List<Node> documents = new ArrayList<>();
        try {
            for (Node node : new Yaml(options).composeAll(new StringReader(text.replace('\t', ' ')))) {
                if (!node.getTag().equals(Tag.NULL)) {
                    documents.add(node);
                }
            }
        } catch (MarkedYAMLException e) {
            throw new BadInputException(syntaxError(path, lines, e), e);
        } catch (YAMLException e) {
            throw new BadInputException(path + " is not YAML text (" + e.getMessage() + "); check the path", e);
        }
        if (documents.isEmpty()) {
            throw new BadInputException(path + " is empty; start from a copy of config/testbed.yaml");
        }
        if (documents.size() > 1) {
            throw new BadInputException(
                    path + ":" + (documents.get(1).getStartMark().getLine() + 1)
                            + ": a second YAML document starts here; remove the \"---\" above it");
        }
        if (!(documents.get(0) instanceof MappingNode)) {
            throw new BadInputException(
                    path + " holds no \"key: value\" settings; start from a copy of config/testbed.yaml");
        }
        return documents.get(0);
    }

    private static void rejectTabIndents(Path path, List<String> lines) {
        List<String> found = IntStream.range(0, lines.size())
                .filter(i -> TAB_INDENT.matcher(lines.get(i)).matches())
                .mapToObj(i -> String.valueOf(i + 1))
                .toList();
        if (!found.isEmpty()) {
            throw new BadInputException(path + ":" + found.get(0) + ": YAML cannot be indented with tabs;"
                    + " use spaces on line " + String.join(", ", found));
        }
    }

    private static String syntaxError(Path path, List<String> lines, MarkedYAMLException e) {
        Mark mark = e.getProblemMark();
        int line = mark == null ? 0 : Math.max(0, Math.min(mark.getLine(), lines.size() - 1));
        String context = e.getContext() == null || e.getContextMark() == null
                ? ""
                : ", " + e.getContext() + " that starts on line "
                        + (e.getContextMark().getLine() + 1);
        return path + ":" + (line + 1) + ": not valid YAML at \""
                + Problems.shorten(Problems.withoutSecrets(lines.get(line).strip())) + "\": " + e.getProblem() + context
                + "; check the indentation, brackets, quotes and the space after each colon";
    }
}
