package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.receiver.Http;
import io.scatterloc.receiver.SmallSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands as a user gives them, on one capture that {@code simulate} writes. */
@Timeout(120)
class EndToEndTest {
    private static final double SECONDS = 0.04;
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    static Path capture;

    private static List<JsonNode> sent;

    @TempDir
    Path out;

    @BeforeAll
    static void simulate(@TempDir Path scratch) throws IOException {
        Path site = Files.writeString(scratch.resolve("small.yaml"), SiteFile.toYaml(SmallSite.SITE));
        String scenario = "simulate --room free --tags 4 --snr 15 --no-collisions --window 0.04 --seconds " + SECONDS;
        Invocation run = Invocation.of(words(scenario, "--config", site, "--out", capture));
        assertThat(run.status()).as(run.err()).isZero();
        sent = lines(capture.resolve("truth.jsonl")).stream()
                .filter(packet -> packet.get("whole").asBoolean())
                .toList();
        assertThat(sent).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jrac", "srae"})
    void processFindsEveryPacketAndItsPlace(String estimator) throws IOException {
        Invocation run = process(out, "--estimator " + estimator);
        List<JsonNode> packets = lines(out.resolve("packets.jsonl"));
        List<JsonNode> positions = lines(out.resolve("positions.jsonl"));
        assertThat(packets).hasSameSizeAs(sent);
        assertThat(positions).hasSameSizeAs(sent);
        assertThat(lines(out.resolve("measurements.jsonl"))).hasSize(4 * sent.size());
        for (int i = 0; i < sent.size(); i++) {
            JsonNode truth = sent.get(i);
            assertThat(packets.get(i).get("tag")).isEqualTo(truth.get("tag"));
            assertThat(packets.get(i).get("payload")).isEqualTo(truth.get("payload"));
            assertThat(off(packets.get(i), truth, "t")).isCloseTo(0, within(24e-6)); // half a bit
            assertThat(Math.hypot(off(positions.get(i), truth, "x"), off(positions.get(i), truth, "y")))
                    .isLessThan(0.6);
        }
        JsonNode summary = JSON.readTree(out.resolve("summary.json").toFile());
        assertThat(summary.get("signal_seconds").asDouble()).isEqualTo(SECONDS);
        assertThat(summary.get("positions").asInt()).isEqualTo(sent.size());
        assertThat(run.log())
                .contains("estimator " + estimator, "Transmitter tx3 found", "New tag")
                .doesNotContain("WARN", "Packet from");
    }

    @Test
    void repeatsRunOnInTimeAndGiveTheSameBytesEveryRun() throws IOException {
        process(out.resolve("a"), "--repeat 3");
        process(out.resolve("b"), "--repeat 3");
        for (String name : List.of("packets.jsonl", "measurements.jsonl", "positions.jsonl")) {
            assertThat(out.resolve("a/" + name)).hasSameBinaryContentAs(out.resolve("b/" + name));
        }
        List<JsonNode> packets = lines(out.resolve("a/packets.jsonl"));
        assertThat(packets).hasSize(3 * sent.size());
        for (int i = 0; i < packets.size(); i++) {
            JsonNode packet = packets.get(i);
            int pass = i / sent.size();
            assertThat(off(packet, sent.get(i % sent.size()), "t")).isCloseTo(pass * SECONDS, within(24e-6));
            assertThat(Instant.parse(packet.get("time").asText()).getNano() * 1e-9)
                    .isCloseTo(packet.get("t").asDouble(), within(2e-6));
        }
    }

    @Test
    void daemonServesMetricsReloadsOnSighupAndDrainsOnSigterm() throws Exception {
        Instant start = Instant.now();
        Path log = out.resolve("log");
        Process daemon = java(
                log,
                "--add-modules=jdk.incubator.vector",
                words(
                        "run --loop --warm-up 1s --listen 127.0.0.1:0 --data-dir",
                        out,
                        "--replay",
                        capture.resolve("rx1")));
        try {
            await(() -> !daemon.isAlive() || Files.readString(log).contains("New tag"));
            assertThat(daemon.isAlive()).as(Files.readString(log)).isTrue();
            String url = Files.readString(log).replaceAll("(?s).*(http://127.0.0.1:\\d+).*", "$1");
            await(() -> Http.get(url + "/readyz").startsWith("200"));
            String metrics = Http.get(url + "/metrics");
            assertThat(metrics)
                    .containsPattern("\nscatterloc_packets_decoded_total [1-9]")
                    .containsPattern("\nscatterloc_positions_total [1-9]")
                    .containsPattern("\nscatterloc_position_latency_seconds_count [1-9]")
                    .contains("scatterloc_samples_lost_total{cause=\"ring_full\"}")
                    .contains("scatterloc_stage_cpu_seconds_total{stage=\"channelise\"}")
                    .doesNotContain("NaN");
            assertThat(metrics.substring("200 ".length()).lines()).allMatch(line -> line.matches("(#|scatterloc_).*"));
            new ProcessBuilder("sh", "-c", "kill -HUP " + daemon.pid()).start().waitFor();
            await(() -> !daemon.isAlive() || Files.readString(log).contains("Reloaded"));
            assertThat(Http.get(url + "/metrics")).contains("scatterloc_reloads_total{result=\"applied\"} 1");
            daemon.destroy();
            assertThat(daemon.waitFor()).as(Files.readString(log)).isZero();
        } finally {
            daemon.destroyForcibly();
        }
        List<JsonNode> packets = lines(out.resolve("packets.jsonl"));
        assertThat(log).content().contains(": " + packets.size() + " packets").doesNotContain("scalar kernels");
        assertThat(packets.stream().map(packet -> packet.get("t").asDouble())).isSorted();
        assertThat(Instant.parse(packets.get(0).get("time").asText())).isBetween(start, Instant.now());
    }

    @Test
    void withoutTheVectorModuleItSaysSoOnceAndStillDecodes() throws Exception {
        Path log = out.resolve("log");
        Process process = java(log, "-Xshare:auto", words("process --out", out, capture.resolve("rx1")));
        try {
            assertThat(process.waitFor()).as(Files.readString(log)).isZero();
        } finally {
            process.destroyForcibly();
        }
        assertThat(log).content().containsOnlyOnce("Using the scalar kernels");
        assertThat(lines(out.resolve("positions.jsonl"))).hasSameSizeAs(sent);
    }

    private static Invocation process(Path folder, String flags) {
        Invocation run = Invocation.of(words(
                "process " + flags, "--config", capture.resolve("site.yaml"), "--out", folder, capture.resolve("rx1")));
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    private static Process java(Path log, String option, Object... args) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(
                List.of(java, option, "-Xmx900m", "-cp", System.getProperty("java.class.path"), Main.class.getName()));
        Stream.of(args).map(String::valueOf).forEach(command::add);
        command.add("--config=" + capture.resolve("site.yaml"));
        return new ProcessBuilder(command).redirectError(log.toFile()).start();
    }

    private static Object[] words(String line, Object... more) {
        return Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray();
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(50);
        }
    }

    private static double off(JsonNode found, JsonNode truth, String field) {
        return found.get(field).asDouble() - truth.get(field).asDouble();
    }

    private static List<JsonNode> lines(Path file) throws IOException {
        List<JsonNode> rows = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            rows.add(JSON.readTree(line));
        }
        return rows;
    }
}
