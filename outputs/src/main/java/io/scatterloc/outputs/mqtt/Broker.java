package io.scatterloc.outputs.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.datatypes.MqttClientIdentifier;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.lifecycle.MqttClientDisconnectedListener;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.connect.Mqtt3Connect;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.reactivex.schedulers.Schedulers;
import io.scatterloc.formats.Secrets;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.MqttSettings;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings, checked and put in the client library's terms. Making one opens no connection. */
final class Broker {
    private static final String PASSWORD_VARIABLE = "SCATTERLOC_MQTT_PASSWORD";
    // Loopback is recognised by its spelling, since a DNS look-up could delay the start.
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|::1");

    /** All that a connection depends on, with the files as they were read. */
    private final List<Object> terms;

    private final URI uri;
    private final String host;
    private final Duration timeout;
    private final MqttQos qos;
    private final MqttTopic statusTopic;
    private final Optional<String> chosenClientId;
    private final MqttClientIdentifier clientId;
    private final @Nullable MqttClientSslConfig tls;
    private final @Nullable Mqtt3SimpleAuth login;

    /** {@code timeout}, in whole seconds, is the keep-alive interval and the limit on each step of connecting. */
    Broker(MqttSettings settings, Map<String, String> environment, Duration timeout, Consumer<String> warn) {
        this.timeout = timeout;
        uri = settings.broker();
        host = uri.getHost().replace("[", "").replace("]", "");
        qos = settings.qos() == 0 ? MqttQos.AT_MOST_ONCE : MqttQos.AT_LEAST_ONCE;
        statusTopic = checked("mqtt.topic", () -> MqttTopic.of(settings.topic() + "/status"));
        chosenClientId = settings.clientId();
        String id = chosenClientId.orElseGet(Broker::madeUpId);
        clientId = checked("mqtt.client_id", () -> MqttClientIdentifier.of(id));
        tls = tls(settings, timeout);
        login = login(settings, environment);
        terms = List.of(
                uri,
                qos,
                statusTopic,
                chosenClientId,
                Optional.ofNullable(login),
                Stream.of(settings.caFile(), settings.certFile(), settings.keyFile())
                        .map(file -> file.map(Broker::content))
                        .toList());
        if (login != null && tls == null && !LOOPBACK.matcher(host).matches()) {
            warn.accept("The MQTT credentials go to " + uri + " unencrypted; use mqtts:// to protect them");
        }
    }

    /** Whether a connection that was made for the other serves this one too. */
    boolean sameAs(Broker other) {
        return terms.equals(other.terms);
    }

    URI uri() {
        return uri;
    }

    /** The client id, if the site file gives one. A made-up one is shared with nobody. */
    Optional<String> chosenClientId() {
        return chosenClientId;
    }

    Duration timeout() {
        return timeout;
    }

    /** A client on one daemon thread, which also runs the callbacks: the library's default is two pools. */
    Mqtt3AsyncClient client(MqttClientDisconnectedListener onEnd) {
        return MqttClient.builder()
                .useMqttVersion3()
                .identifier(clientId)
                .transportConfig()
                .serverHost(host)
                .serverPort(uri.getPort())
                .sslConfig(tls)
                .socketConnectTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .mqttConnectTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .applyTransportConfig()
                .executorConfig()
                .nettyExecutor(Broker::runOnDaemon)
                .nettyThreads(1)
                .applicationScheduler(Schedulers.from(Runnable::run))
                .applyExecutorConfig()
                .simpleAuth(login)
                .addDisconnectedListener(onEnd)
                .buildAsync();
    }

    Mqtt3Connect connectPacket() {
        return Mqtt3Connect.builder()
                .keepAlive(Math.toIntExact(timeout.toSeconds()))
                .cleanSession(true)
                .willPublish(status("offline"))
                .build();
    }

    Mqtt3Publish status(String word) {
        return Mqtt3Publish.builder()
                .topic(statusTopic)
                .qos(MqttQos.AT_LEAST_ONCE)
                .retain(true)
                .payload(word.getBytes(StandardCharsets.UTF_8))
                .build();
    }

    Mqtt3Publish publication(Message message) {
        return Mqtt3Publish.builder()
                .topic(message.topic())
                .qos(qos)
                .retain(message.kind() == Message.Kind.STATE)
                .payload(message.json().getBytes(StandardCharsets.UTF_8))
                .build();
    }

    private static ByteBuffer content(Path file) {
        try {
            return ByteBuffer.wrap(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new BadInputException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    private static void runOnDaemon(Runnable eventLoop) {
        Thread thread = new Thread(eventLoop, "mqtt-io");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns a random client id, within the 23 letters and digits that MQTT 3.1.1 obliges brokers to accept. */
    private static String madeUpId() {
        return "scatterloc"
                + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong(), 12);
    }

    private static @Nullable MqttClientSslConfig tls(MqttSettings settings, Duration timeout) {
        if (settings.certFile().isPresent() != settings.keyFile().isPresent()) {
            throw new BadInputException("mqtt.cert_file and mqtt.key_file go together; give both or neither");
        }
        if (!"mqtts".equalsIgnoreCase(settings.broker().getScheme())) {
            if (settings.caFile().isPresent() || settings.certFile().isPresent()) {
                throw new BadInputException("mqtt.ca_file and mqtt.cert_file need a broker that starts with mqtts://");
            }
            return null;
        }
        return MqttClientSslConfig.builder()
                .trustManagerFactory(settings.caFile().map(PemFiles::trust).orElse(null))
                .keyManagerFactory(settings.certFile()
                        .map(cert -> PemFiles.identity(cert, settings.keyFile().orElseThrow()))
                        .orElse(null))
                .handshakeTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .build();
    }

    private static @Nullable Mqtt3SimpleAuth login(MqttSettings settings, Map<String, String> environment) {
        Optional<String> password = Secrets.read(settings.passwordFile(), PASSWORD_VARIABLE, environment);
        if (settings.username().isEmpty()) {
            if (password.isPresent()) {
                throw new BadInputException(
                        "a password in mqtt.password_file or " + PASSWORD_VARIABLE + " needs mqtt.username");
            }
            return null;
        }
        var login = checked(
                "mqtt.username",
                () -> Mqtt3SimpleAuth.builder().username(settings.username().orElseThrow()));
        return password.map(secret -> login.password(secret.getBytes(StandardCharsets.UTF_8)))
                .orElse(login)
                .build();
    }

    private static <T> T checked(String setting, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(setting + " is not valid in MQTT: " + e.getMessage(), e);
        }
    }
}
