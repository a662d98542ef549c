package io.scatterloc.model.service;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Where receivers publish and fusion reads.
 *
 * @param prefix what the names of the site's topics and of its consumer group start with
 * @param propertiesFile of Kafka's own client properties
 * @param partitions of a topic that has to be created
 * @param spoolBytes what a receiver may keep on disk while the broker is away
 * @param responses whether records carry the links' responses, which the map draws and motion is told from
 */
public record KafkaSettings(
        String bootstrapServers,
        String prefix,
        Optional<Path> propertiesFile,
        int partitions,
        long spoolBytes,
        boolean responses) {}
