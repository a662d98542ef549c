package io.scatterloc.formats.site;

import io.scatterloc.model.service.Configuration;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * One setting that two configurations have otherwise, under its name in the site file. Defaults count as written. A site
 * file names the files that hold secrets and never a secret itself, so the values may be logged.
 *
 * @param key with an entry of a list under its id, as in {@code transmitters.tx1.position}
 */
public record SiteDifference(String key, String before, String after) {
    private static final String UNSET = "not set";
    private static final int MOST_CHARACTERS = 120;

    /** Results list these lists' entries by their place, so their order is a setting too. */
    private static final Set<String> ORDERED = Set.of("transmitters", "receivers");

    public static List<SiteDifference> between(Configuration before, Configuration after) {
        Map<String, String> then = settings(before);
        Map<String, String> now = settings(after);
        return Stream.concat(then.keySet().stream(), now.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(then.get(key), now.get(key)))
                .map(key -> new SiteDifference(key, then.getOrDefault(key, UNSET), now.getOrDefault(key, UNSET)))
                .toList();
    }

    /** Returns one line, whatever the values hold. */
    @Override
    public String toString() {
        return (key + ": " + brief(before) + " -> " + brief(after)).replaceAll("\\p{Cntrl}", " ");
    }

    private static String brief(String value) {
        return value.length() <= MOST_CHARACTERS ? value : value.substring(0, MOST_CHARACTERS) + "...";
    }

    private static Map<String, String> settings(Configuration configuration) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        Map<String, String> settings = new LinkedHashMap<>();
        flatten("", new Yaml(options).compose(new StringReader(SiteFile.toYaml(configuration))), settings);
        return settings;
    }

    private static void flatten(String key, Node node, Map<String, String> settings) {
        if (node instanceof MappingNode section) {
            for (NodeTuple entry : section.getValue()) {
                flatten((key.isEmpty() ? "" : key + ".") + text(entry.getKeyNode()), entry.getValueNode(), settings);
            }
        } else if (node instanceof SequenceNode list
                && !list.getValue().isEmpty()
                && list.getValue().get(0) instanceof MappingNode) {
            List<String> ids = new ArrayList<>();
            for (Node item : list.getValue()) {
                // An entry is written with its id or name first.
                String id = text(((MappingNode) item).getValue().get(0).getValueNode());
                ids.add(id);
                flatten(key + "." + id, item, settings);
            }
            if (ORDERED.contains(key)) {
                settings.put(key, ids.toString());
            }
        } else {
            settings.put(key, text(node));
        }
    }

    private static String text(Node node) {
        return node instanceof SequenceNode list
                ? list.getValue().stream().map(SiteDifference::text).toList().toString()
                : ((ScalarNode) node).getValue();
    }
}
