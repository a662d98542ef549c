package io.scatterloc.formats.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.InventorySettings;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.RadioSettings;
import io.scatterloc.model.site.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
    private static final Path TESTBED = Path.of("..", "config", "testbed.yaml");

    @TempDir
    Path folder;

    @Test
    void thereIsNoRadioUnlessTheFileNamesOne() {
        assertThat(SiteFile.readConfiguration(TESTBED)).isEqualTo(Configuration.of(Testbed.site()));
    }

    @Test
    void theShippedX440FileIsTheTestbedWithARadio() {
        Configuration x440 = SiteFile.readConfiguration(TESTBED.resolveSibling("x440.yaml"));
        assertThat(x440.site()).isEqualTo(Testbed.site());
        assertThat(x440.radios()).containsOnlyKeys("rx1");
    }

    @Test
    void settingsArriveAndReadBack() throws IOException {
        Configuration read = read("""
                    radio:
                      args: type=private,addr=a
                      master_clock_hz: 245.76e6
                      clock_source: external
                      subdev: A:0 B:1
                      antenna: TX/RX0
                      channels: [7, 6, 5, 4, 3, 2, 1, 0]
                      gain_db: 12.5
                      streamers: 4
                outputs:
                  packets: {enabled: false}
                  measurements: {every: 10, compress: true, max_mb: 2.5}
                tags: [{id: A1, name: 'Pallet "7" \\ <b>'}]
                zones: [{id: dock, polygon: [[0, 0], [1.5, 0], [1, 1], [0, 0]]}]
                events: {dwell_s: 0.25}
                floor_plan: {file: plan.png, max: [2, 7]}
                history: {max_days: 0.5}
                http: {token_file: /etc/token, hosts: [tags.example]}
                mqtt: {broker: "mqtts://broker.example", username: me, password_file: secret, source: hall-7}
                payload_fields:
                  - {name: celsius, bits: 16, signed: true, byte_order: little, scale: 0.01, unit: °C}
                  - {name: volts, bits: 4, offset: 1.8}
                  - {name: door, start_bit: 23, bits: 1}
                inventory: {max_tags: 50, weak_snr_db: 2, resume_s: 0.5}
                log: {level: debug}
                """);
        assertThat(read.services().tagNames()).containsOnlyKeys("000000a1");
        assertThat(read.services().zones().get(0).polygon()).hasSize(3);
        assertThat(read.services().history().maxAge()).hasHours(12);
        assertThat(read.services().mqtt().orElseThrow().broker()).hasPort(8883);
        assertThat(read.services().mqtt().orElseThrow().passwordFile()).contains(folder.resolve("secret"));
        assertThat(read.services().mqtt().orElseThrow().source()).contains("hall-7");
        assertThat(read.services().payload().decode("9cff31"))
                .isEqualTo(Map.of("celsius", -1.0, "volts", 4.8, "door", 1.0));
        assertThat(read.services().inventory()).isEqualTo(new InventorySettings(50, 2, Duration.ofMillis(500)));
        assertThat(read.radios())
                .containsEntry(
                        "rx1",
                        new RadioSettings(
                                "type=private,addr=a",
                                245.76e6,
                                "external",
                                "internal",
                                "A:0 B:1",
                                Collections.nCopies(8, "TX/RX0"),
                                List.of(7, 6, 5, 4, 3, 2, 1, 0),
                                Collections.nCopies(8, 12.5),
                                4));
        assertThat(read.outputs().file("packets").enabled()).isFalse();
        assertThat(read.outputs().file("measurements")).isEqualTo(new FileSettings(true, 10, true, 2_500_000));
        assertThat(read.outputs().file("positions")).isEqualTo(FileSettings.DEFAULT);
        Path again = Files.writeString(folder.resolve("again.yaml"), SiteFile.toYaml(read));
        assertThat(SiteFile.readConfiguration(again)).isEqualTo(read);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '    radio: {antenna: RX1}'                                     | radio.args is missing
            '    radio: {args: ""}'                                         | never searched
            '    radio: {args: type=a, gain: 3}'                            | radio.gain = 3: unknown key
            '    radio: {args: type=a, channels: [0, 1]}'                   | each of the 8 stream channels
            '    radio: {args: type=a, channels: [0, 1, 2, 3, 4, 5, 6, 6]}' | listed twice
            '    radio: {args: type=a, antenna: A, antennas: [A]}'          | not both
            'outputs: {packets: {enabled: maybe}}'                          | write true or false
            'outputs: {packets: {every: 0}}'                                | a whole number from 1
            'tags: [{id: a1, name: x}, {id: 0xA1, name: y}]'                | already listed
            'tags: [{id: a1, name: "two\\nlines"}]'                         | on one line
            'zones: [{id: z, polygon: [[0, 0], [1, 1], [1, 0], [0, 1]]}]'   | its edges cross
            'zones: [{id: z, polygon: [[0, 0], [1, 1], [2, 2]]}]'           | on one line
            'zones: [{id: a/#, polygon: [[0, 0], [1, 1], [2, 0]]}]'         | ASCII letters
            'mqtt: {broker: "mqtt://me:hush@host"}'                         | mqtt://***@host
            'mqtt: {broker: "mqtt://host", password: hush}'                 | password = ***
            'mqtt: {broker: "mqtt://[1:2]"}'                                | write mqtt://HOST:PORT
            'mqtt: {broker: "mqtt://host", topic: "a/#"}'                   | without + or #
            'mqtt: {broker: "mqtt://host", ca_file: ca.pem}'                | write mqtts://
            'http: {token_file: t, allow_unauthenticated: true}'            | remove one
            'outputs: {position: {every: 2}}'                               | did you mean positions?
            'payload_fields: [{name: a, bits: 16}, {name: b, bits: 9}]'     | bits 16 to 24, but tag.payload_bits is 24
            'payload_fields: [{name: a, bits: 8}, {name: A, bits: 8}]'      | another field has that name
            'payload_fields: [{name: a, bits: 8}, {name: b, bits: 1, start_bit: 7}]' | overlap those of a
            'payload_fields: [{name: a, bits: 12, byte_order: little}]'     | needs whole bytes
            'payload_fields: [{name: a, bits: 8, scale: 0}]'                | what one count is worth
            'payload_fields: [{name: a b, bits: 8}]'                        | ASCII letters
            'payload_fields: [{name: a}]'                                   | bits is missing
            """)
    void mistakesAreNamed(String tail, String message) {
        assertThatThrownBy(() -> read(tail))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    /** A refused reload is logged, and the log goes into support bundles. */
    @Test
    void noRefusalQuotesAPassword() {
        for (String tail : List.of(
                "mqtt:\n    topic: a\n  broker: mqtt://me:hush" + "h".repeat(200) + "@host",
                "mqtt:\n    topic: a\n  password: now hush",
                "mqtt: {broker: 'me:hush@host'}")) {
            assertThatThrownBy(() -> read(tail)).hasMessageContaining("***").hasMessageNotContaining("hush");
        }
    }

    private Configuration read(String tail) throws IOException {
        return SiteFile.readConfiguration(
                Files.writeString(folder.resolve("site.yaml"), Files.readString(TESTBED) + tail));
    }
}
