package io.scatterloc.fusion.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How far this instance's history has read each partition, so that a restart leaves no gap in it. */
final class Bookmarks {
    private static final Logger LOG = LoggerFactory.getLogger(Bookmarks.class);
    private static final int VERSION = 1;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final Path file;

    Bookmarks(Path dataDir) {
        file = dataDir.resolve("offsets.json");
    }

    /** By the partition's name. A file that a power failure has damaged counts as none. */
    Map<String, Long> read() {
        Map<String, Long> offsets = new HashMap<>();
        try {
            JsonNode saved = Files.exists(file) ? MAPPER.readTree(file.toFile()) : MAPPER.createObjectNode();
            if (saved.path("v").asInt() > VERSION) {
                throw new BadInputException(
                        file + " is from a newer scatterloc; upgrade, or choose another --data-dir");
            }
            saved.path("offsets")
                    .properties()
                    .forEach(entry -> offsets.put(
                            entry.getKey(), Math.max(0, entry.getValue().asLong())));
        } catch (IOException e) {
            LOG.warn("Cannot read {}, so history may have a gap", file);
        }
        return offsets;
    }

    void write(Map<TopicPartition, Long> offsets) throws IOException {
        ObjectNode saved = MAPPER.createObjectNode().put("v", VERSION);
        ObjectNode byName = saved.putObject("offsets");
        offsets.forEach((partition, offset) -> byName.put(partition.toString(), offset));
        Path partial = Files.writeString(file.resolveSibling("offsets.partial"), saved + "\n");
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
