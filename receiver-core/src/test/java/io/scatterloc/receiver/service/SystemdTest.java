package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.scatterloc.receiver.Silence;
import java.io.BufferedReader;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SystemdTest {
    private static final long SECOND = 1_000_000_000;

    /** Java cannot make a Unix datagram socket. */
    private static final String LISTENER = """
            import socket, sys
            s = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
            s.bind(sys.argv[1])
            s.settimeout(30)
            print("bound", flush=True)
            while True:
                print(s.recv(4096).decode(), flush=True)
            """;

    private final List<Map<String, String>> sent = new ArrayList<>();
    private final SystemdReporter reporter = new SystemdReporter(Map.of("WATCHDOG_USEC", "30000000"), sent::add);

    @Test
    void watchdogIsFedBySamplesAndStarvesWithoutThem() {
        reporter.look(SECOND, 0, false, false, () -> "starting");
        assertThat(sent).isEmpty();
        for (int second = 2; second < 100; second++) {
            reporter.look(second * SECOND, Math.min(second, 22), second <= 22, false, () -> "status");
        }
        assertThat(sent.get(0)).containsKeys("READY", "WATCHDOG", "STATUS");
        assertThat(sent).filteredOn(message -> message.containsKey("READY")).hasSize(1);
        assertThat(sent).filteredOn(message -> message.containsKey("WATCHDOG")).hasSize(3);
    }

    @Test
    void aReloadIsBracketedOnceTheServiceHasBeenReady() {
        reporter.reloading();
        reporter.reloaded();
        assertThat(sent).isEmpty();
        reporter.look(SECOND, 1, true, false, () -> "receiving");
        reporter.reloading();
        reporter.reloaded();
        reporter.look(SECOND + 1, 2, true, false, () -> "refused");
        assertThat(sent).hasSize(4);
        assertThat(sent.get(1)).containsOnlyKeys("RELOADING", "MONOTONIC_USEC");
        assertThat(sent.get(2)).containsOnlyKeys("READY");
        assertThat(sent.get(3)).containsEntry("STATUS", "refused");
    }

    @Test
    void absentRadioHoldsUpNoBootAndCausesNoRestart() {
        for (int second = 0; second < 100; second++) {
            reporter.look(second * SECOND, 0, false, true, () -> "waiting");
        }
        assertThat(sent.get(0)).containsKey("READY");
        assertThat(sent).hasSize(10).allMatch(message -> message.containsKey("WATCHDOG"));
    }

    @Test
    void messagesReachTheSocket(@TempDir Path dir) throws Exception {
        assumeTrue(onPath("python3") && onPath("systemd-notify"), "needs python3 and systemd-notify");
        String socket = dir.resolve("notify").toString();
        Process listener = new ProcessBuilder("python3", "-c", LISTENER, socket).start();
        try (BufferedReader lines = listener.inputReader()) {
            assertThat(lines.readLine()).isEqualTo("bound");
            List<String> heard = new ArrayList<>();
            try (Rig rig = new Rig(Map.of("NOTIFY_SOCKET", socket, "WATCHDOG_USEC", "30000000"))) {
                int[] looksWithSamples = {0};
                rig.run(
                        new Silence(Long.MAX_VALUE),
                        Map.of(),
                        () -> rig.service.whyNotReady().isEmpty() && ++looksWithSamples[0] > 1);
                while (!heard.contains("STOPPING=1")) {
                    heard.add(lines.readLine());
                    assertThat(heard).doesNotContainNull();
                }
                assertThat(rig.metric("systemd_notify_failures_total")).isZero();
            }
            assertThat(heard).containsSubsequence("READY=1", "WATCHDOG=1", "STOPPING=1");
            assertThat(heard).anyMatch(line -> line.startsWith("STATUS="));
        } finally {
            listener.destroyForcibly();
        }
    }

    @Test
    void missingSocketIsCountedAndSurvived(@TempDir Path dir) throws Exception {
        try (Rig rig = new Rig(Map.of("NOTIFY_SOCKET", dir.resolve("none").toString()))) {
            while (rig.lines("Cannot notify systemd") == 0) {
                Thread.sleep(10);
            }
            assertThat(rig.metric("systemd_notify_failures_total")).isPositive();
            assertThat(rig.service.whyDead()).isEmpty();
        }
    }

    private static boolean onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
