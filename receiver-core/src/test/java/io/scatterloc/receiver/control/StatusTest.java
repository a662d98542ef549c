package io.scatterloc.receiver.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.receiver.FakeRadio;
import io.scatterloc.receiver.control.Diagnosis.Finding;
import io.scatterloc.receiver.control.Diagnosis.State;
import io.scatterloc.receiver.monitor.Meters;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

@Timeout(30)
class StatusTest implements Health {
    private final Meters meters = new Meters();
    private final AtomicLong nanos = new AtomicLong();
    private volatile Optional<String> notReady = Optional.empty();
    private Control control;

    @TempDir
    Path folder;

    @Override
    public Optional<String> whyDead() {
        return Optional.empty();
    }

    @Override
    public Optional<String> whyNotReady() {
        return notReady;
    }

    @AfterEach
    void close() {
        if (control != null) {
            control.close();
        }
    }

    @Test
    void theVerdictFollowsADaemonsLife() throws IOException {
        assertThat(ask(folder).state()).isEqualTo(State.STOPPED);
        notReady = Optional.of("starting");
        open(folder);
        assertThat(ask(folder).state()).isEqualTo(State.STARTING);
        notReady = Optional.empty();
        control.look();
        assertThat(ask(folder).state()).isEqualTo(State.WELL);
        notReady = Optional.of("no samples processed for 3 s");
        assertThat(ask(folder).text()).startsWith("UNWELL").contains("no samples processed for 3 s", "remedy: ");
        nanos.addAndGet(Duration.ofSeconds(21).toNanos());
        assertThat(ask(folder).state()).isEqualTo(State.HUNG);
        control.look();
        control.stopping();
        assertThat(ask(folder).state()).isEqualTo(State.STOPPING);
        control.close();
        assertThat(ask(folder).state()).isEqualTo(State.STOPPED);
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "transmitter.locked, 0, UNWELL",
        "channel.dead, 1, UNWELL",
        "radio.streaming, 0, UNWELL",
        "output.ok, 0, UNWELL",
        "reload.ok, 0, UNWELL",
        "mqtt.dropped, 3, UNWELL",
        "inventory.evicted, 3, WELL",
        "disk.free.bytes, 1000, UNWELL",
        "calibrated, 0, WELL",
        "fusion.skew.seconds, -0.1, WELL"
    })
    void aMeterThatIsOutOfOrderIsAFinding(String meter, double value, State state) throws IOException {
        meters.gauge(meter, "", () -> value);
        open(folder);
        assertThat(ask(folder).state()).isEqualTo(state);
        assertThat(ask(folder).findings()).extracting(Finding::id).containsExactly(meter.replace('.', '_'));
    }

    @Test
    void aLossIsAFindingForAMinute() {
        meters.counter("samples.received", "", () -> 10_000);
        meters.counter("samples.lost", "", () -> 500, "cause", "ring_full");
        Readings readings = new Readings(meters.registry(), nanos::get);
        for (int seconds = 5; seconds <= 60; seconds += 5) {
            nanos.addAndGet(Duration.ofSeconds(5).toNanos());
            readings.look();
            assertThat(Examination.of("", this, readings).text())
                    .startsWith("UNWELL")
                    .contains("500 samples were lost to ring_full");
        }
        nanos.addAndGet(Duration.ofSeconds(5).toNanos());
        readings.look();
        assertThat(Examination.of("", this, readings).findings()).isEmpty();
    }

    @Test
    void aSocketThatWasLeftShowsAKillAndIsReplaced() throws IOException {
        rawSocket().close();
        assertThat(ask(folder).state()).isEqualTo(State.KILLED);
        open(folder);
        assertThat(ask(folder).state()).isEqualTo(State.WELL);
    }

    @Test
    void aDaemonThatTakesNoCallIsHungAlsoOnceItsBacklogIsFull() throws IOException {
        try (ServerSocketChannel mute = rawSocket()) {
            for (int call = 0; call < 4; call++) {
                assertThat(new Daemon(folder, Duration.ZERO, () -> false)
                                .diagnose()
                                .state())
                        .isEqualTo(State.HUNG);
            }
            assertThat(ControlSocket.bind(folder)).isEmpty();
            assertThat(mute.isOpen()).isTrue();
        }
    }

    @Test
    void aSecondDaemonLeavesTheFirstOnesSocketAlone() throws IOException {
        open(folder);
        try (Control second = new Control(this, meters.registry(), Map.of())) {
            second.stopping();
            second.open(folder, SiteFile.readConfiguration(FakeRadio.SITE));
            assertThat(ask(folder).state()).isEqualTo(State.WELL);
        }
        assertThat(ask(folder).state()).isEqualTo(State.WELL);
    }

    @Test
    void aFolderMayHaveALongPathAndComeLateAndLoseItsSocket() throws Exception {
        Path deep = folder.resolve("long".repeat(40));
        open(deep);
        Files.createDirectory(deep);
        for (int round = 0; round < 2; round++) {
            while (ask(deep).state() != State.WELL) {
                Thread.sleep(20);
            }
            Files.delete(deep.resolve(ControlSocket.FILE));
        }
    }

    @ParameterizedTest
    @CsvSource({"rwx------, rw-------", "rwxr-x---, rw-rw----", "rwxrwxrwx, rw-rw----"})
    void theSocketIsOpenToTheFoldersGroupAtMost(String folderMode, String socketMode) throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString(folderMode));
        open(folder);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(ControlSocket.FILE))))
                .isEqualTo(socketMode);
    }

    @Test
    void aDaemonWithoutSamplesRefusesARecordingAndNoFileIsMade(@TempDir Path out) {
        open(folder);
        LiveRecording recording = new LiveRecording(daemon(folder), out.resolve("rx1"), Duration.ofMillis(1));
        assertThatThrownBy(() -> recording.run(Duration.ZERO, (share, totals) -> {}, () -> {}, () -> false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("only fuses");
        assertThat(out).isEmptyDirectory();
    }

    @Test
    void aBundleHoldsNoSecretWhereverItWasGiven(@TempDir Path etc) throws IOException {
        Files.writeString(etc.resolve("http"), "hush-1\n");
        Files.writeString(etc.resolve("mqtt"), "hush-2\n");
        Files.writeString(
                etc.resolve("kafka"),
                "ssl.key.password=hush-3\nsasl.jaas.config=Plain required username=\"u\" password=\"hush-4\";\n");
        Path site = Files.writeString(
                etc.resolve("site.yaml"), Files.readString(FakeRadio.site(etc, "token=hush-5")) + """

                # The password is hush-6.
                http: {token_file: http}
                mqtt: {broker: "mqtt://127.0.0.1:1", username: u, password_file: mqtt}
                kafka: {bootstrap_servers: "127.0.0.1:1", properties_file: kafka}
                """);
        control = new Control(
                this,
                meters.registry(),
                Map.of(
                        "SCATTERLOC_MQTT_PASSWORD",
                        "hush-7",
                        "PROXY",
                        "http://u:hush-8@proxy",
                        "ODD",
                        "hush-9",
                        "TZ",
                        "UTC"));
        control.open(folder, SiteFile.readConfiguration(site));
        LoggerFactory.getLogger(StatusTest.class)
                .warn(
                        "Refused hush-1 hush-2 hush-3 hush-4 hush-5 hush-7 hush-8 at mqtt://u:hush-10@broker/?api_key=hush-11, Authorization: Bearer hush-12");
        notReady = Optional.of("the broker refuses hush-2");

        SupportBundle.write(etc.resolve("bundle.zip"), daemon(folder), ask(folder));

        assertThat(unzip(etc.resolve("bundle.zip")))
                .doesNotContain("hush")
                .contains(
                        "Refused ***",
                        "the broker refuses ***",
                        "variable TZ=UTC",
                        "variable ODD=***",
                        "transmitters:",
                        "scatterloc_log_lines_dropped",
                        "control-client");
        assertThatThrownBy(() -> SupportBundle.write(etc.resolve("bundle.zip"), daemon(folder), ask(folder)))
                .hasMessageContaining("exists already");
    }

    @Test
    void withNoDaemonABundleComesFromTheManifest(@TempDir Path out) throws IOException {
        Files.writeString(
                folder.resolve("manifest.json"),
                "{\"command\": [\"run\", \"--config=//u:hush@host\"], \"site\": \"args: addr=1,password=hush\"}");
        SupportBundle.write(out.resolve("bundle.zip"), daemon(folder), ask(folder));
        assertThat(unzip(out.resolve("bundle.zip")))
                .doesNotContain("hush")
                .contains("STOPPED", "command run", "addr=1", "manifest.json");
    }

    private static String unzip(Path file) throws IOException {
        StringBuilder all = new StringBuilder();
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                all.append(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
            }
        }
        return all.toString();
    }

    private ServerSocketChannel rawSocket() throws IOException {
        return ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(folder.resolve(ControlSocket.FILE)), 1);
    }

    private void open(Path dataDir) {
        control = new Control(this, meters.registry(), Map.of(), nanos::get);
        control.open(dataDir, SiteFile.readConfiguration(FakeRadio.SITE));
    }

    private static Daemon daemon(Path dataDir) {
        return new Daemon(dataDir, Duration.ofSeconds(20), () -> false);
    }

    private static Diagnosis ask(Path dataDir) throws IOException {
        return daemon(dataDir).diagnose();
    }
}
