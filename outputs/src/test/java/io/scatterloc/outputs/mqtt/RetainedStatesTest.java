package io.scatterloc.outputs.mqtt;

import static io.scatterloc.outputs.mqtt.Tools.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.InventorySettings;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.outputs.Readings;
import io.scatterloc.outputs.Reports;
import io.scatterloc.outputs.inventory.Inventory;
import io.scatterloc.outputs.mqtt.Mosquitto.Received;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a subscriber that comes late is told, and what a reload changes, on a real broker. */
class RetainedStatesTest {
    @TempDir
    Path folder;

    private final Readings metrics = new Readings();
    private Mosquitto broker;
    private Inventory inventory;
    private MqttOutput output;

    @BeforeEach
    void open() throws IOException {
        broker = new Mosquitto(folder);
        inventory = Inventory.open(folder, Services.DEFAULT);
        output = MqttOutput.open(settings(broker.port, "a", null), Services.DEFAULT, false, "rx1", Map.of(), inventory);
        output.bind(metrics);
    }

    @AfterEach
    void close() throws InterruptedException {
        output.close();
        broker.kill();
    }

    @Test
    void aLateSubscriberLearnsWhereEachTagIsEvenAfterTheBrokerHasLostItsStore() throws Exception {
        for (int tag = 1000; tag < 1300; tag++) {
            inventory.write(Reports.of(Integer.toString(tag), 0));
        }
        output.write(Reports.of("1000", 0));
        for (int life = 0; life < 2; life++) {
            broker.start();
            sendUntil(broker.subscribe("a/state/+"), 300);
            List<Received> late = broker.subscribe("a/+/+");
            await("the retained states", () -> late.size() >= 300);
            assertThat(late)
                    .hasSize(300)
                    .allMatch(message -> message.retained()
                            && message.topic().startsWith("a/state/1")
                            && message.payload().contains("\"x\":-1.5"));
            broker.kill();
        }
        assertThat(metrics.get("mqtt.published")).isEqualTo(1);
    }

    @Test
    void aForgottenTagsStateIsDeleted() throws Exception {
        broker.start();
        List<Received> received = broker.subscribe("a/state/+");
        inventory.reconfigure(Configuration.of(Testbed.site())
                .withServices(Services.DEFAULT.withInventory(new InventorySettings(1, 0, Duration.ZERO))));
        inventory.write(Reports.of("01", 0));
        sendUntil(received, 1);
        inventory.write(Reports.of("02", 0));
        sendUntil(received, 3);

        assertThat(received)
                .extracting(message -> message.topic() + " " + message.payload().isEmpty())
                .containsExactly("a/state/01 false", "a/state/02 false", "a/state/01 true");
    }

    @Test
    void aReloadKeepsTheConnectionUnlessTheBrokerChangesAndKeepsWhatIsQueued() throws Exception {
        Mosquitto other = new Mosquitto(Files.createDirectory(folder.resolve("other")));
        broker = other;
        other.start();
        List<Received> received = other.subscribe("+/locations/+");
        List<Received> statuses = other.subscribe("a/status");
        output.write(Reports.of("01", 0));
        reload(settings(other.port, "a", null));
        sendUntil(received, 1);
        reload(settings(other.port, "a", "hall-7"));
        output.write(Reports.of("02", 0).withValues(Map.of("t", 21.5)));
        sendUntil(received, 2);
        reload(settings(other.port, "b", "hall-7"));
        output.write(Reports.of("03", 0));
        sendUntil(received, 3);
        sendUntil(statuses, 2);

        assertThat(received)
                .extracting(Received::topic)
                .containsExactly("a/locations/01", "a/locations/02", "b/locations/03");
        assertThat(received.get(0).payload()).contains("\"source\":\"rx1\"");
        assertThat(received.get(1).payload()).contains("\"source\":\"hall-7\"", "\"values\":{\"t\":21.5}");
        assertThat(statuses).extracting(Received::payload).containsExactly("online", "offline");
    }

    private void sendUntil(List<Received> received, int messages) throws InterruptedException {
        await(messages + " messages", () -> {
            output.flush();
            return received.size() >= messages;
        });
    }

    private void reload(MqttSettings mqtt) throws IOException {
        Services usual = Services.DEFAULT;
        output.reconfigure(Configuration.of(Testbed.site())
                .withServices(new Services(
                        Map.of(),
                        List.of(),
                        usual.events(),
                        usual.floorPlan(),
                        usual.history(),
                        usual.http(),
                        Optional.of(mqtt),
                        usual.fusion())));
    }

    private static MqttSettings settings(int port, String topic, String source) {
        return new MqttSettings(
                URI.create("mqtt://127.0.0.1:" + port),
                topic,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                1,
                false,
                100,
                Optional.ofNullable(source),
                true);
    }
}
