package io.scatterloc.fusion.client;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.KafkaSettings;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.LoggerFactory;

/** A site's topics, and the settings of every client that reaches them. */
public final class Cluster {
    private static final int MOST_PROPERTIES_BYTES = 1 << 20;

    private final KafkaSettings settings;
    private final Map<String, Object> users = new HashMap<>();

    /** Reads the properties file. Its values may be secrets, and no message quotes them. */
    public Cluster(KafkaSettings settings) {
        this.settings = settings;
        settings.propertiesFile().ifPresent(this::read);
        // Kafka's clients log every setting, and every failed connection. Our own messages sum an outage up.
        quieten("org.apache.kafka", Level.ERROR);
    }

    public KafkaSettings settings() {
        return settings;
    }

    public String observations() {
        return settings.prefix() + ".observations";
    }

    public String positions() {
        return settings.prefix() + ".positions";
    }

    public String events() {
        return settings.prefix() + ".events";
    }

    public String motion() {
        return settings.prefix() + ".motion";
    }

    public String unlocated() {
        return settings.prefix() + ".unlocated";
    }

    public String setAside() {
        return settings.prefix() + ".set-aside";
    }

    /**
     * Our defaults, then the user's properties, then those of them that start with {@code prefix}, then what must hold.
     *
     * @param prefix such as "producer.", as in Kafka Streams
     */
    public Map<String, Object> properties(String prefix, Map<String, ?> defaults, Map<String, ?> fixed) {
        Map<String, Object> all = new HashMap<>(defaults);
        all.putAll(users);
        users.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                all.put(key.substring(prefix.length()), value);
            }
        });
        all.putAll(fixed);
        all.put("bootstrap.servers", settings.bootstrapServers());
        all.putIfAbsent("enable.metrics.push", false);
        return all;
    }

    /** One that belongs to no group, and sees only what was committed. */
    public Consumer<byte[], byte[]> reader(Map<String, ?> defaults) {
        Map<String, Object> all = properties(
                "consumer.",
                defaults,
                Map.of(
                        "isolation.level",
                        "read_committed",
                        "enable.auto.commit",
                        false,
                        "allow.auto.create.topics",
                        false,
                        "auto.offset.reset",
                        "earliest"));
        all.remove("group.id");
        all.remove("group.instance.id");
        return new KafkaConsumer<>(all, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Creates those that are missing, with the broker's replication. Throws a KafkaException if it cannot within 5 s. */
    public void ensure(List<String> topics) throws InterruptedException {
        Admin admin = Admin.create(
                properties("admin.", Map.of("default.api.timeout.ms", 5000, "request.timeout.ms", 5000), Map.of()));
        try {
            Set<String> known = admin.listTopics().names().get();
            for (String topic : topics) {
                if (!known.contains(topic)) {
                    create(admin, topic);
                }
            }
        } catch (ExecutionException e) {
            throw new KafkaException(e.getCause());
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Without waiting for a broker that may be away. */
    public static void close(Consumer<?, ?> consumer) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    /** The innermost message, which is the one that says what is wrong. */
    public static String cause(Throwable thrown) {
        Throwable root = thrown;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root.getMessage() == null ? root.toString() : root.getMessage();
    }

    private void create(Admin admin, String topic) throws ExecutionException, InterruptedException {
        int partitions = topic.equals(setAside()) ? 1 : settings.partitions();
        try {
            admin.createTopics(List.of(new NewTopic(topic, Optional.of(partitions), Optional.empty())))
                    .all()
                    .get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    private void read(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(TextFiles.read(file, "Kafka properties file", MOST_PROPERTIES_BYTES)));
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(file + " is not a Java properties file; write a backslash as two", e);
        }
        for (String key : properties.stringPropertyNames()) {
            String value = properties.getProperty(key);
            // Kafka would find out only when it connects, and log a stack trace at every try.
            if (key.endsWith("store.location") && !value.isBlank() && !new File(value.strip()).canRead()) {
                throw new BadInputException(file + ": cannot read the file that " + key
                        + " names; give its full path, and check its owner and mode");
            }
            users.put(key, value);
        }
    }

    /** Unless a log set-up of the user's has chosen a level. */
    private static void quieten(String name, Level level) {
        if (LoggerFactory.getLogger(name) instanceof Logger logger && logger.getLevel() == null) {
            logger.setLevel(level);
        }
    }
}
