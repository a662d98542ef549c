package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.receiver.FakeRadio;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that reach a daemon, against a real one in a process of its own. */
@Timeout(180)
class RunningDaemonTest {
    private static final int SAMPLE_BYTES = 4 * 4;
    private static final int SAMPLES_IN_100_MS = 192_000;

    @TempDir
    Path work;

    @Test
    void aDaemonIsAskedRecordedFrozenAndKilled() throws Exception {
        Path data = work.resolve("data");
        Invocation simulated = Invocation.of(
                "simulate",
                "--room",
                "free",
                "--tags",
                5,
                "--snr",
                15,
                "--no-collisions",
                "--window",
                0.25,
                "--seconds",
                1,
                "--config",
                FakeRadio.SITE,
                "--out",
                work);
        assertThat(simulated.status()).as(simulated.err()).isZero();
        Process daemon = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-Dtrust.store.password=hush-1",
                        "-Dodd=hush-2",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        "--config=" + FakeRadio.SITE,
                        "--replay=" + work.resolve("rx1"),
                        "--loop",
                        "--warm-up=3s",
                        "--buffer=20s",
                        "--listen=127.0.0.1:0",
                        "--data-dir=" + data)
                .redirectError(work.resolve("log").toFile())
                .start();
        try {
            while (status(data).status() != 0) {
                assertThat(daemon.isAlive())
                        .as(Files.readString(work.resolve("log")))
                        .isTrue();
                Thread.sleep(100);
            }
            assertThat(status(data).out()).startsWith("WELL").contains("process " + daemon.pid());
            aRecordingLosesNoSampleAndDecodes(data);
            theBundleShowsNoLossAndNoSecret(data);

            assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + daemon.pid())
                            .start()
                            .waitFor())
                    .isZero();
            Invocation frozen = Invocation.of("status", "--data-dir", data, "--timeout", "300ms");
            assertThat(frozen.out()).startsWith("HUNG");
            assertThat(frozen.status()).isOne();
        } finally {
            daemon.destroyForcibly().waitFor();
        }
        assertThat(status(data).out()).startsWith("KILLED");
        Invocation late = Invocation.of("record", "--data-dir", data, "--out", work.resolve("late"));
        assertThat(late.status()).isOne();
        assertThat(late.err()).contains("was killed");
    }

    @Test
    void recordNeedsExactlyOneSource() {
        assertThat(Invocation.of("record", "--out", work.resolve("x")).status()).isEqualTo(2);
        assertThat(Invocation.of("record", "--out", work.resolve("x"), "--config", FakeRadio.SITE, "--data-dir", work)
                        .status())
                .isEqualTo(2);
    }

    @Test
    void helpGivesACommandsUsage() {
        assertThat(Invocation.of("help", "status").out())
                .contains("--bundle")
                .isEqualTo(Invocation.of("status", "--help").out());
        assertThat(Invocation.of("help", "nonesuch").status()).isEqualTo(2);
    }

    /** A packet lasts 40 ms here, so not every 100 ms hold a whole one. Each recording must be whole, though. */
    private void aRecordingLosesNoSampleAndDecodes(Path data) throws IOException {
        String capture = Files.readString(work.resolve("rx1.sigmf-data"), StandardCharsets.ISO_8859_1);
        List<String> packets = List.of();
        for (int take = 0; take < 10 && packets.isEmpty(); take++) {
            Path name = work.resolve("take" + take);
            Invocation recorded = Invocation.of("record", "--data-dir", data, "--duration", "100ms", "--out", name);
            assertThat(recorded.status()).as(recorded.err()).isZero();
            String samples = Files.readString(Path.of(name + ".sigmf-data"), StandardCharsets.ISO_8859_1);
            assertThat(samples.length()).isEqualTo(SAMPLES_IN_100_MS * SAMPLE_BYTES);
            assertThat((capture + capture).indexOf(samples))
                    .as("its place in the looped capture")
                    .isNotNegative();
            Path out = work.resolve("out" + take);
            assertThat(Invocation.of("process", "--config", FakeRadio.SITE, "--out", out, name)
                            .status())
                    .isZero();
            packets = Files.readAllLines(out.resolve("packets.jsonl"));
        }
        assertThat(packets).isNotEmpty();
    }

    private void theBundleShowsNoLossAndNoSecret(Path data) throws IOException {
        Invocation.of("status", "--data-dir", data, "--bundle", work.resolve("bundle.zip"));
        try (FileSystem zip = FileSystems.newFileSystem(work.resolve("bundle.zip"))) {
            assertThat(Files.readString(zip.getPath("process.txt")))
                    .contains("-Dodd=***", "--loop")
                    .doesNotContain("hush");
            assertThat(Files.readAllLines(zip.getPath("metrics.txt")))
                    .filteredOn(line -> line.startsWith("scatterloc_samples_lost_total"))
                    .isNotEmpty()
                    .allMatch(line -> line.endsWith(" 0.0"));
        }
    }

    private static Invocation status(Path data) {
        return Invocation.of("status", "--data-dir", data);
    }
}
