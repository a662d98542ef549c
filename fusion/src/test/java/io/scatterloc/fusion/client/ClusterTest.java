package io.scatterloc.fusion.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.KafkaSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterTest {
    @TempDir
    Path folder;

    @Test
    void usersPropertiesOverrideDefaultsButNotWhatMustHold() throws IOException {
        Cluster cluster = with("\uFEFFlinger.ms = 7\r\nproducer.batch.size: 9\r\nbatch.size=8\r\nacks=0\r\n");
        assertThat(cluster.properties("producer.", Map.of("linger.ms", 5), Map.of("acks", "all")))
                .containsEntry("linger.ms", "7")
                .containsEntry("batch.size", "9")
                .containsEntry("acks", "all");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssl.truststore.location", "producer.ssl.keystore.location"})
    void missingKeyStoreIsRefusedAtOnce(String key) {
        assertThatThrownBy(() -> with(key + "=" + folder.resolve("none.p12")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(key);
    }

    private Cluster with(String properties) throws IOException {
        Path file = Files.writeString(folder.resolve("client.properties"), properties);
        return new Cluster(new KafkaSettings("127.0.0.1:1", "site", Optional.of(file), 1, 0, true));
    }
}
