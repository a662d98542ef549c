package io.scatterloc.outputs.lines;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.calibration.CalibrationSource;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What a run was started with. A site file names the files that hold secrets, and never a secret itself.
 *
 * @param run as in the packets' ids
 * @param command the arguments, as they were given
 * @param configuration with the flags laid over it
 * @param calibrations by receiver
 */
public record Manifest(
        String program,
        int run,
        Instant started,
        List<String> command,
        Configuration configuration,
        Map<String, CalibrationSource> calibrations) {
    static final String FILE = "manifest.json";

    private static final int VERSION = 1;

    String toJson() {
        ObjectNode root = new ObjectMapper().createObjectNode();
        root.put("v", VERSION).put("program", program).put("run", run).put("started", started.toString());
        ArrayNode words = root.putArray("command");
        command.forEach(words::add);
        root.put("as_published", configuration.site().processing().asPublished())
                .put("pool", configuration.site().processing().pool())
                .put("site", SiteFile.toYaml(configuration));
        ObjectNode byReceiver = root.putObject("calibrations");
        calibrations.forEach((receiver, source) -> byReceiver
                .putObject(receiver)
                .put("file", source.file().toString())
                .put("sha256", source.sha256())
                .put("text", source.text()));
        return root.toPrettyString() + "\n";
    }
}
