package io.scatterloc.outputs.mqtt;

import static io.scatterloc.outputs.mqtt.Tools.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Readings;
import io.scatterloc.outputs.inventory.Inventory;
import io.scatterloc.outputs.mqtt.Mosquitto.Received;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(90)
class MqttOutputTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Instant TIME = Instant.parse("2026-01-01T00:00:00.25Z");
    private static final String LOCATIONS = "site/a/locations/#";

    @TempDir
    static Path keys;

    @TempDir
    Path folder;

    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final Readings metrics = new Readings();
    private final Map<String, String> siteKeys = new HashMap<>();
    private final Map<String, String> environment = new HashMap<>();
    private Services services = Services.DEFAULT;
    private Duration timeout = Duration.ofSeconds(10);
    private Mosquitto broker;
    private MqttOutput output;

    @BeforeAll
    static void makeCertificates() throws Exception {
        String ec = "-newkey ec -pkeyopt ec_paramgen_curve:P-256";
        String signed = " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
        Tools.certificate(keys, "ca", ec);
        Tools.certificate(keys, "stranger", ec);
        Tools.certificate(keys, "server", ec + signed + " -addext subjectAltName=IP:127.0.0.1");
        Tools.certificate(keys, "elsewhere", ec + signed + " -addext subjectAltName=DNS:broker.invalid");
        Tools.certificate(keys, "client", ec + signed);
        Tools.certificate(keys, "rsa", "-newkey rsa:2048" + signed);
    }

    @BeforeEach
    void choosePorts() throws IOException {
        broker = new Mosquitto(folder);
        siteKeys.put("broker", "mqtt://127.0.0.1:" + broker.port);
    }

    @AfterEach
    void leaveNoThreadBehind() throws InterruptedException {
        if (output != null) {
            output.close();
        }
        broker.kill();
        await(
                "the client's threads to end",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().startsWith("mqtt-")));
    }

    @Test
    void publishesOmloxLocationsAndEvents() throws Exception {
        services = services.with(Map.of("2a", "Forklift"), List.of());
        broker.start();
        List<Received> received = broker.subscribe("site/a/+/+");
        open();
        output.write(new Report(report("lost").observation(), Optional.empty()));
        output.write(report("2a"));
        output.announce(event("2a"));
        await("both messages", () -> received.size() == 2 && metric("published") == 2);

        assertThat(received).extracting(Received::topic).containsExactly("site/a/locations/2a", "site/a/events/2a");
        assertThat(received).extracting(Received::qos).containsOnly(1);
        assertThat(json(received.get(0))).isEqualTo(JSON.readTree("""
                {"position":{"type":"Point","coordinates":[1.235,-2.5]},"source":"rx1","provider_type":"rfid",
                 "provider_id":"2a","timestamp_generated":"2026-01-01T00:00:00.250000Z","crs":"local",
                 "accuracy":0.5,"properties":{"name":"Forklift","ambiguous":false,"calibrated":false}}"""));
        assertThat(json(received.get(1))).isEqualTo(JSON.readTree("""
                {"tag":"2a","name":"Forklift","time":"2026-01-01T00:00:00.250000Z","event":"enter",
                 "zone":"dock","zone_name":"dock","x":3.0,"y":4.0}"""));
        assertThat(metric("connected")).isEqualTo(1);
        assertThat(warnings).isEmpty();
    }

    @Test
    void publishesTracksAtQosZeroWhenAsked() throws Exception {
        siteKeys.putAll(Map.of("tracks", "true", "qos", "0"));
        broker.start();
        List<Received> received = broker.subscribe(LOCATIONS);
        open();
        write(0, 200);
        await("the tracks", () -> received.size() == 200 && metric("published") == 200);

        assertThat(received.get(0).qos()).isZero();
        assertThat(json(received.get(0)).at("/position/coordinates")).hasToString("[7.0,8.0]");
        assertThat(json(received.get(0)).get("accuracy").asDouble()).isEqualTo(0.125);
    }

    @Test
    void hostileNamesStayText() throws Exception {
        String name = "a/#+\"}\n\0<script>é";
        String tag = "x/+ #\0";
        services = services.with(Map.of(tag, name), List.of());
        broker.start();
        List<Received> received = broker.subscribe("site/a/+/+");
        open();
        output.write(report(tag));
        output.announce(event(tag));
        await("both messages", () -> received.size() == 2);

        assertThat(received)
                .extracting(Received::topic)
                .containsExactly("site/a/locations/x%2F%2B%20%23%00", "site/a/events/x%2F%2B%20%23%00");
        assertThat(json(received.get(0)).at("/properties/name").asText()).isEqualTo(name);
        assertThat(json(received.get(1)).get("name").asText()).isEqualTo(name);
    }

    @Test
    void motionHasATopicOfItsOwnAndIsOnEveryLocation() throws Exception {
        broker.start();
        List<Received> received = broker.subscribe("site/a/+/+");
        open();
        Report plain = report("2a");
        Fix track = new Fix(new Point(3, 4), 0.2, false, Optional.of(true));
        output.write(new Report(plain.observation(), plain.fix(), Optional.of(track)));
        output.announce(
                new TagEvent(plain.observation().time(), "2a", TagEvent.Kind.MOVE, Optional.empty(), track.position()));
        await("both messages", () -> received.size() == 2);

        assertThat(received).extracting(Received::topic).containsExactly("site/a/locations/2a", "site/a/motion/2a");
        assertThat(json(received.get(0)).at("/properties/moving").asBoolean()).isTrue();
        assertThat(json(received.get(1)).get("event").asText()).isEqualTo("move");
    }

    @Test
    void statusIsRetainedAndTurnsOfflineOnClose() throws Exception {
        broker.start();
        openAndDeliver();
        List<Received> status = broker.subscribe("site/a/status");
        await("the status", () -> status.size() == 1);
        output.close();
        await("the farewell", () -> status.size() == 2);

        assertThat(status).extracting(Received::payload).containsExactly("online", "offline");
        assertThat(status.get(0).retained()).isTrue();
        assertThat(output.ok()).isFalse();
    }

    @Test
    void logsInWithThePasswordFileBeforeTheVariable() throws Exception {
        startWithPasswords();
        environment.put("SCATTERLOC_MQTT_PASSWORD", "outranked");
        Path file = Files.writeString(folder.resolve("secret"), Mosquitto.PASSWORD + "\n");
        siteKeys.put("password_file", file.toString());
        openAndDeliver();

        assertThat(warnings).isEmpty();
    }

    @Test
    void aWrongPasswordIsLoggedOnceAndNeverQuoted() throws Exception {
        startWithPasswords();
        environment.put("SCATTERLOC_MQTT_PASSWORD", "hunter2");
        open();
        await("a second refusal", () -> metric("failures") >= 2);

        assertThat(output.ok()).isFalse();
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("NOT_AUTHORIZED")
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "mqtt://broker.invalid:1,1",
        "mqtt://127.0.0.1.invalid:1,1",
        "mqtts://broker.invalid:1,0",
        "mqtt://[::1]:1,0"
    })
    void warnsOfCredentialsThatWouldLeaveTheHostInTheClear(String uri, int expected) {
        siteKeys.putAll(Map.of("broker", uri, "username", "u"));

        // A Broker alone connects to nothing.
        new Broker(settings(), environment, timeout, warnings::add);

        assertThat(warnings).hasSize(expected).allMatch(line -> line.contains("unencrypted"));
    }

    @Test
    void deliversOverTlsToATrustedBroker() throws Exception {
        startWithTls("server", false);
        siteKeys.put("ca_file", "ca.pem");
        openAndDeliver();
    }

    @ParameterizedTest
    @CsvSource({
        "server,stranger.pem,certification path",
        "server,,certification path",
        "elsewhere,ca.pem,No subject alternative names matching"
    })
    void refusesAnUntrustedOrMisnamedBroker(String certificate, String caFile, String reason) throws Exception {
        startWithTls(certificate, false);
        siteKeys.put("ca_file", caFile);
        openAndFail();

        assertThat(warnings.get(0)).contains(reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"client", "rsa"})
    void presentsAClientCertificate(String name) throws Exception {
        startWithTls("server", true);
        siteKeys.putAll(Map.of("ca_file", "ca.pem", "cert_file", name + ".pem", "key_file", name + ".key"));
        openAndDeliver();
    }

    @Test
    void isTurnedAwayWithoutARequiredCertificate() throws Exception {
        startWithTls("server", true);
        siteKeys.put("ca_file", "ca.pem");
        openAndFail();
    }

    @ParameterizedTest
    @CsvSource({
        "ca_file,absent.pem,mqtt.ca_file: cannot read",
        "ca_file,ca.key,must hold PEM certificates",
        "cert_file,client.key,must hold PEM certificates",
        "key_file,client.pem,no unencrypted PKCS #8 key",
        "key_file,stranger.key,is not the key of",
        "key_file,rsa.key,is not the key of",
        "key_file,,give both or neither",
        "password_file,absent,cannot read the secret",
        "username,,needs mqtt.username",
        "topic,a/#,mqtt.topic is not valid",
        "broker,mqtt://127.0.0.1:1,starts with mqtts://"
    })
    void namesTheSettingThatCannotServe(String key, String value, String cause) {
        environment.put("SCATTERLOC_MQTT_PASSWORD", "hunter2");
        siteKeys.put("broker", "mqtts://127.0.0.1:" + broker.port);
        siteKeys.putAll(Map.of("cert_file", "client.pem", "key_file", "client.key", "username", "u"));
        siteKeys.put(key, value);

        assertThatThrownBy(() -> new Broker(settings(), environment, timeout, warnings::add))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void deliversInOrderWhatWasQueuedDuringARestart() throws Exception {
        broker.start();
        broker.subscribe(LOCATIONS);
        open();
        await("the connection", output::ok);
        broker.stop();
        await("the loss", () -> !output.ok());
        write(0, 300);
        broker.start();
        await("the backlog", () -> metric("published") == 300);
        List<Received> received = broker.subscribe(LOCATIONS);
        await("the messages", () -> received.size() >= 300);

        assertThat(received).extracting(Received::topic).isEqualTo(topics(0, 300));
        assertThat(metric("dropped.position")).isZero();
        assertThat(warnings.get(0)).startsWith("Lost the MQTT broker");
    }

    @Test
    void aBrokerAbsentAtTheStartGetsEveryEventAndTheNewestPositions() throws Exception {
        siteKeys.put("queue", "10");
        broker.start();
        broker.subscribe("site/a/+/+");
        broker.stop();
        openAndFail();
        output.announce(event("first"));
        write(0, 1000);

        assertThat(metric("queued")).isEqualTo(10);
        assertThat(metric("dropped.position")).isEqualTo(992);
        assertThat(metric("dropped.event")).isZero();

        broker.start();
        await("the backlog", () -> metric("published") == 10);
        List<Received> received = broker.subscribe("site/a/+/+");
        await("the messages", () -> received.size() >= 10);
        assertThat(received.get(0).topic()).isEqualTo("site/a/events/first");
        assertThat(received.subList(1, 10)).extracting(Received::topic).isEqualTo(topics(991, 1000));
        assertThat(warnings).anyMatch(line -> line.startsWith("MQTT has dropped"));
    }

    @Test
    void aFrozenBrokerHoldsABoundedNumberAndCannotHoldUpClosing() throws Exception {
        siteKeys.put("queue", "100");
        broker.start();
        openAndDeliver();
        broker.signal("STOP");
        write(0, 1000);
        AtomicLong written = new AtomicLong(1000);
        await("a full window", () -> {
            write(0, 1);
            written.incrementAndGet();
            return metric("queued") == 100 + Connection.MOST_IN_FLIGHT;
        });
        output.close();

        assertThat(metric("queued")).isZero();
        assertThat(metric("published")).isEqualTo(1);
        assertThat(metric("dropped.position")).isEqualTo(written.get());
    }

    @Test
    void givesUpOnAFrozenBrokerAndSendsAgainWhatWasInFlight() throws Exception {
        timeout = Duration.ofSeconds(1);
        broker.start();
        broker.subscribe(LOCATIONS);
        broker.stop();
        broker.start();
        open();
        await("the connection", output::ok);
        broker.signal("STOP");
        write(0, 100);
        await("the time-out", () -> !output.ok());
        broker.kill();
        broker.start();
        await("the backlog", () -> metric("published") == 100);
        List<Received> received = broker.subscribe(LOCATIONS);
        await("the messages", () -> received.size() >= 100);

        assertThat(received).extracting(Received::topic).isEqualTo(topics(0, 100));
    }

    @Test
    void theWillMarksAConnectionThatWasCutOff() throws Exception {
        siteKeys.put("client_id", "subscriber" + "other".hashCode());
        broker.start();
        List<Received> status = broker.subscribe("site/a/status");
        openAndDeliver();
        // A second client of the same id makes the broker cut off the first.
        broker.subscribe("other");
        await("the return", () -> status.size() >= 3);

        assertThat(status).extracting(Received::payload).containsExactly("online", "offline", "online");
    }

    private void startWithPasswords() throws Exception {
        Path file = Files.writeString(folder.resolve("passwords"), Mosquitto.USER + ":" + Mosquitto.PASSWORD + "\n");
        Tools.run(folder, "mosquitto_passwd", "-U", file.toString());
        broker.start("allow_anonymous false", "password_file " + file);
        siteKeys.put("username", Mosquitto.USER);
    }

    @Test
    void anOutageThatHasEndedLeavesNoWarningForLater() throws Exception {
        open();
        await("several attempts", () -> metric("failures") >= 3);
        broker.start();
        await("the connection", output::ok);
        // Closing logs whatever has been withheld, as the end of the minute would.
        output.close();
        assertThat(warnings).singleElement().asString().startsWith("Cannot connect");
    }

    @Test
    void twoClientsWithOneIdAreToldSo() throws Exception {
        siteKeys.put("client_id", "twin");
        broker.start();
        open();
        try (MqttOutput first = output) {
            await("the first connection", first::ok);
            open();
            await("the cause", () -> warnings.stream().anyMatch(line -> line.contains("same mqtt.client_id, 'twin'")));
        }
    }

    private void startWithTls(String name, boolean requireCertificate) throws Exception {
        broker.start(
                "cafile " + keys.resolve("ca.pem"),
                "certfile " + keys.resolve(name + ".pem"),
                "keyfile " + keys.resolve(name + ".key"),
                "require_certificate " + requireCertificate);
        siteKeys.put("broker", "mqtts://127.0.0.1:" + broker.port);
    }

    private void openAndDeliver() throws Exception {
        List<Received> received = broker.subscribe(LOCATIONS);
        open();
        output.write(report("2a"));
        await("a delivery", () -> received.size() == 1 && metric("published") == 1);
    }

    private void openAndFail() throws InterruptedException {
        open();
        output.write(report("2a"));
        await("an outcome", () -> metric("failures") + metric("published") > 0);
        assertThat(metric("published")).isZero();
        assertThat(warnings.get(0)).startsWith("Cannot connect to the MQTT broker");
    }

    private void open() {
        MqttSettings settings = settings();
        output = MqttOutput.open(
                settings,
                new Messages(settings, services, false, "rx1"),
                "rx1",
                Inventory.open(keys, services),
                given -> new Broker(given, environment, timeout, warnings::add),
                warnings::add);
        output.bind(metrics);
    }

    private MqttSettings settings() {
        return new MqttSettings(
                URI.create(siteKeys.get("broker")),
                key("topic").orElse("site/a"),
                key("client_id"),
                key("username"),
                key("password_file").map(keys::resolve),
                key("ca_file").map(keys::resolve),
                key("cert_file").map(keys::resolve),
                key("key_file").map(keys::resolve),
                Integer.parseInt(key("qos").orElse("1")),
                key("tracks").isPresent(),
                Integer.parseInt(key("queue").orElse("1000")),
                key("source"),
                false);
    }

    private Optional<String> key(String name) {
        return Optional.ofNullable(siteKeys.get(name));
    }

    private long metric(String name) {
        return metrics.get("mqtt." + name);
    }

    private void write(int fromTag, int toTag) {
        IntStream.range(fromTag, toTag).forEach(tag -> output.write(report(Integer.toString(tag))));
    }

    private static List<String> topics(int fromTag, int toTag) {
        return IntStream.range(fromTag, toTag)
                .mapToObj(tag -> "site/a/locations/" + tag)
                .toList();
    }

    private static JsonNode json(Received message) throws IOException {
        return JSON.readTree(message.payload());
    }

    private static Report report(String tag) {
        return new Report(
                new Observation("rx1", 0.25, TIME, tag, "0f", 5, List.of()),
                Optional.of(new Fix(new Point(1.23456, -2.5), 0.5)),
                Optional.of(new Fix(new Point(7, 8), 0.125)));
    }

    private static TagEvent event(String tag) {
        return new TagEvent(TIME, tag, TagEvent.Kind.ENTER, Optional.of("dock"), new Point(3, 4));
    }
}
