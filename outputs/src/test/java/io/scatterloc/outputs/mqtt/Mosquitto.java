package io.scatterloc.outputs.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A real broker on loopback, with one port for the output under test and a plain one for subscribers. */
final class Mosquitto {
    static final String USER = "locator";
    static final String PASSWORD = "pässword 7391";

    record Received(String topic, String payload, int qos, boolean retained) {}

    final int port;
    private final int subscriberPort;
    private final Path folder;
    private Process process;

    Mosquitto(Path folder) throws IOException {
        this.folder = folder;
        InetAddress loopback = InetAddress.getByName("127.0.0.1");
        try (ServerSocket one = new ServerSocket(0, 1, loopback);
                ServerSocket other = new ServerSocket(0, 1, loopback)) {
            port = one.getLocalPort();
            subscriberPort = other.getLocalPort();
        }
    }

    /** The lines follow the listener of the output under test. */
    void start(String... lines) throws IOException, InterruptedException {
        Path config = Files.writeString(
                folder.resolve("mosquitto.conf"),
                String.join(
                        "\n",
                        // As root it would otherwise become a user who cannot read the folder.
                        "user " + System.getProperty("user.name"),
                        "allow_anonymous true",
                        "persistence true",
                        "persistence_location " + folder + "/",
                        "set_tcp_nodelay true",
                        "listener " + port + " 127.0.0.1",
                        String.join("\n", lines),
                        "listener " + subscriberPort + " 127.0.0.1\n"));
        Path log = folder.resolve("mosquitto.log");
        process = new ProcessBuilder(Tools.find("mosquitto"), "-c", config.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Tools.await("the broker", () -> !process.isAlive() || listening());
        if (!process.isAlive()) {
            throw new AssertionError(Files.readString(log));
        }
    }

    /** A subscription that outlives a restart of the broker: the same call then collects what was kept for it. */
    List<Received> subscribe(String filter) throws Exception {
        List<Received> received = new CopyOnWriteArrayList<>();
        Mqtt3AsyncClient client = MqttClient.builder()
                .useMqttVersion3()
                .identifier("subscriber" + filter.hashCode())
                .serverHost("127.0.0.1")
                .serverPort(subscriberPort)
                .simpleAuth()
                .username(USER)
                .password(PASSWORD.getBytes(StandardCharsets.UTF_8))
                .applySimpleAuth()
                .buildAsync();
        client.publishes(
                MqttGlobalPublishFilter.ALL,
                message -> received.add(new Received(
                        message.getTopic().toString(),
                        new String(message.getPayloadAsBytes(), StandardCharsets.UTF_8),
                        message.getQos().getCode(),
                        message.isRetain())));
        client.connectWith().cleanSession(false).send().get(30, TimeUnit.SECONDS);
        client.subscribeWith()
                .topicFilter(filter)
                .qos(MqttQos.AT_LEAST_ONCE)
                .send()
                .get(30, TimeUnit.SECONDS);
        return received;
    }

    void signal(String name) throws IOException, InterruptedException {
        Tools.run(folder, "sh", "-c", "kill -" + name + " " + process.pid());
    }

    /** Lets it save its subscriptions. */
    void stop() throws InterruptedException {
        process.destroy();
        process.waitFor();
    }

    void kill() throws InterruptedException {
        if (process != null) {
            process.destroyForcibly().waitFor();
        }
    }

    private boolean listening() {
        try (Socket socket = new Socket("127.0.0.1", subscriberPort)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }
}
