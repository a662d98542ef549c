package io.scatterloc.distribution;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Both tarballs unpacked, and a real broker on loopback that takes only TLS with a password. */
final class KafkaSite implements AutoCloseable {
    static final String PASSWORD = "only-for-this-test";

    private final Path work;
    private final Path home;
    private final int port = freePort();
    private final int controllerPort = freePort();
    private final Properties client = new Properties();
    private final List<Server> running = new ArrayList<>();

    KafkaSite(Path work) throws Exception {
        this.work = work;
        home = Files.createDirectory(work.resolve("home"));
        for (Path tarball : List.of(Programs.TARBALL, Programs.FUSION_TARBALL)) {
            Programs.run("tar", "-xzf", tarball, "-C", home, "--strip-components=1");
        }
        Path keys = work.resolve("keys.p12");
        Programs.run(
                Path.of(System.getProperty("java.home"), "bin", "keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys,
                "-storepass",
                PASSWORD);
        String login = "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"site\" password=\""
                + PASSWORD + "\"";
        Files.writeString(Files.createDirectory(work.resolve("broker")).resolve("extra.properties"), """
                listener.security.protocol.map=PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT
                inter.broker.listener.name=PLAINTEXT
                sasl.enabled.mechanisms=PLAIN
                sasl.mechanism.inter.broker.protocol=PLAIN
                listener.name.plaintext.plain.sasl.jaas.config=%s user_site="%s";
                ssl.keystore.location=%s
                ssl.keystore.password=%2$s
                ssl.truststore.location=%3$s
                ssl.truststore.password=%2$s
                """.formatted(
                        login, PASSWORD, keys));
        client.put("security.protocol", "SASL_SSL");
        client.put("sasl.mechanism", "PLAIN");
        client.put("sasl.jaas.config", login + ";");
        client.put("ssl.truststore.location", keys.toString());
        client.put("ssl.truststore.password", PASSWORD);
        try (var out = Files.newBufferedWriter(work.resolve("client.properties"))) {
            client.store(out, null);
        }
    }

    /** The wait is long, so that no fix depends on how fast this machine is. */
    Path siteFile(String prefix) throws IOException {
        return Files.writeString(
                work.resolve(prefix + ".yaml"),
                Files.readString(Path.of("src/test/resources/two-receivers.yaml")) + """
                fusion: {max_wait_ms: 40000}
                calibration: {learn: false}
                kafka: {bootstrap_servers: "127.0.0.1:%d", prefix: %s, partitions: 4, properties_file: client.properties}
                """.formatted(port, prefix));
    }

    Server broker() throws Exception {
        Server broker = start(
                "broker",
                Programs.command(
                        home.resolve("deploy/kafka/start-broker"), work.resolve("broker"), port, controllerPort));
        broker.await("the broker's port", () -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
        return broker;
    }

    void run(Object... words) throws Exception {
        Programs.run(command(words));
    }

    /** A daemon with a data folder of this name. */
    Server daemon(String name, Object... words) throws IOException {
        return start(
                name,
                command(Stream.concat(
                                Stream.of(words),
                                Stream.of("--listen", "127.0.0.1:0", "--data-dir", work.resolve(name)))
                        .toArray()));
    }

    /** All that has been committed to a topic. */
    List<JsonNode> read(String topic) throws IOException {
        Properties properties = new Properties();
        properties.putAll(client);
        properties.put("bootstrap.servers", "127.0.0.1:" + port);
        properties.put("isolation.level", "read_committed");
        List<JsonNode> values = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(properties, new StringDeserializer(), new StringDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(each -> new TopicPartition(topic, each.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            var ends = consumer.endOffsets(partitions);
            Instant deadline = Instant.now().plusSeconds(60);
            while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))
                    && Instant.now().isBefore(deadline)) {
                for (var record : consumer.poll(Duration.ofMillis(100))) {
                    values.add(Monitoring.JSON.readTree(record.value()));
                }
            }
        }
        return values;
    }

    @Override
    public void close() {
        running.forEach(Server::close);
    }

    private ProcessBuilder command(Object... words) {
        return Programs.command(Stream.concat(Stream.of(home.resolve("bin/scatterloc")), Stream.of(words))
                .toArray());
    }

    private Server start(String name, ProcessBuilder command) throws IOException {
        Server server = new Server(command, work.resolve(name + "-" + running.size() + ".log"));
        running.add(server);
        return server;
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
