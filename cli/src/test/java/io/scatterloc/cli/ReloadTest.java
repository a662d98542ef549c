package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.receiver.Http;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.CalibrationLoop;
import io.scatterloc.receiver.calibration.Recalibration;
import io.scatterloc.receiver.monitor.LogSetup;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Captures;
import io.scatterloc.receiver.service.Reception;
import io.scatterloc.receiver.service.RunRecords;
import io.scatterloc.receiver.service.Service;
import io.scatterloc.receiver.service.SiteSource;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.PacedSource;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** A daemon on a looped capture, whose site file is rewritten as it runs. {@link EndToEndTest} sends the real SIGHUP. */
class ReloadTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int TAGS = 4;
    private static final String EVERYWHERE = "[[-40, -20], [20, -20], [20, 30], [-40, 30]]";
    private static final String BASE =
            SiteFile.toYaml(SmallSite.SITE) + "events: {dwell_s: 0, margin_m: 0, silent_s: 600}\n";

    @TempDir
    Path dir;

    private final StopSignal stop = new StopSignal();
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();
    private FutureTask<Reception> daemon;
    private String url;
    private int reloads;

    @Test
    void twentyReloadsGoodAndBadLoseNoPacketAndRepeatNoEvent() throws Exception {
        Files.writeString(dir.resolve("site.yaml"), good(0));
        Invocation made = Invocation.of(words(
                "simulate --room free --tags 4 --snr 15 --no-collisions --window 0.04 --seconds 0.042",
                "--config",
                dir.resolve("site.yaml"),
                "--out",
                dir.resolve("air")));
        assertThat(made.status()).as(made.err()).isZero();
        Logger logger = (Logger) LoggerFactory.getLogger(LogSetup.RELOAD_LOG);
        log.start();
        logger.addAppender(log);
        try (Service service = new Service(new InetSocketAddress("127.0.0.1", 0), HttpSettings.DEFAULT)) {
            url = service.url();
            daemon = new FutureTask<>(() -> serve(service));
            new Thread(daemon).start();
            awaitPackets();
            for (int round = 1; round <= 10; round++) {
                reload(bad(round));
                assertThat(metric("reload_ok")).isZero();
                assertThat(Http.get(url + "/api/v1/status")).contains("The site file was refused");
                assertThat(Http.get(url + "/api/v1/site"))
                        .contains("Hall " + (round - 1))
                        .doesNotContain("Hall " + round);
                reload(good(round));
                assertThat(metric("reload_ok")).isOne();
                assertThat(metric("reload_restart_needed")).isEqualTo(round == 5 ? 1 : 0);
                assertThat(Http.get(url + "/api/v1/site")).contains("Hall " + round);

                awaitPackets();
            }
            await(() -> events().size() >= 12 * TAGS);
            assertVisitsAlternate(events());
            reload(good(10).replace("max_days: 11", "enabled: false"));
            assertThat(Http.get(url + "/metrics")).doesNotContain("output=\"history\"");
            reload(good(10));
            assertThat(Http.get(url + "/metrics")).contains("scatterloc_output_ok{output=\"history\"} 1");
            assertVisitsAlternate(events());
            awaitPackets();
            assertThat(metric("output_dropped_total")).isZero();
            stop.raise();
            daemon.get();
        } finally {
            stop.raise();
            logger.detachAppender(log);
        }
        assertThat(log.list.toString())
                .contains(
                        "Changed receivers.rx1.array.axis_deg: 0 -> 1",
                        "Changed zones.hall.name: Hall 0 -> Hall 1",
                        "A restart is needed for http.max_streams",
                        "Changed estimator.method")
                .doesNotContain("hunter2", "Changed locator.method");
        assertEveryPassIsWholeUnderItsOwnManifest();
    }

    /** The flag for the locator overrides each file's own. */
    private static String good(int round) {
        return BASE.replace("method: jrac", round % 3 == 1 ? "method: srae" : "method: jrac")
                        .replace("axis_deg: 0", round == 7 ? "axis_deg: 1" : "axis_deg: 0")
                        .replace("method: irls", round % 2 == 1 ? "method: ml-grid" : "method: irls")
                + "history: {max_days: " + (round + 1) + "}\n"
                + (round == 5 ? "http: {max_streams: 3}\n" : "")
                + "zones:\n  - {id: hall, name: Hall " + round + ", polygon: " + EVERYWHERE + "}\n"
                + (round % 2 == 1 ? "  - {id: odd, polygon: " + EVERYWHERE + "}\n" : "");
    }

    private static String bad(int round) {
        return switch (round % 5) {
            case 0 -> "";
            case 1 -> good(round) + "zones: [\n";
            case 2 -> good(round) + "mqtt: {broker: \"mqtt://127.0.0.1:1\", password: hunter2}\n";
            case 3 -> good(round) + "http: {token_file: absent.txt}\n";
            default -> good(round) + "mqtt: {broker: \"mqtts://127.0.0.1:1\", ca_file: site.yaml}\n";
        };
    }

    private void assertEveryPassIsWholeUnderItsOwnManifest() throws IOException {
        List<JsonNode> packets = lines(dir.resolve("data/packets.jsonl"));
        Map<Integer, String> sites = new HashMap<>();
        try (DirectoryStream<Path> manifests = Files.newDirectoryStream(dir.resolve("data"), "manifest*.json")) {
            for (Path file : manifests) {
                JsonNode manifest = JSON.readTree(file.toFile());
                sites.put(manifest.get("run").asInt(), manifest.get("site").asText());
            }
        }
        assertThat(sites)
                .hasSize(13)
                .allSatisfy((run, site) -> assertThat(site).contains("Hall " + Math.min(10, run - 1)));
        List<Integer> runs = new ArrayList<>();
        for (int i = 0; i < packets.size(); i++) {
            JsonNode packet = packets.get(i);
            assertThat(packet.get("tag")).isEqualTo(packets.get(i % TAGS).get("tag"));
            String[] id = packet.get("packet").asText().split("\\W");
            assertThat(Integer.parseInt(id[2])).isEqualTo(i + 1);
            runs.add(Integer.parseInt(id[1]));
        }
        assertThat(runs).isSorted().contains(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13);
        Invocation again = Invocation.of(words(
                "process",
                "--config",
                dir.resolve("site.yaml"),
                "--out",
                dir.resolve("again"),
                dir.resolve("data/archive")));
        assertThat(again.status()).as(again.err()).isZero();
        assertThat(lines(dir.resolve("again/packets.jsonl"))).hasSameSizeAs(packets);
    }

    private static void assertVisitsAlternate(List<JsonNode> events) {
        Map<String, String> byTag = new HashMap<>();
        for (JsonNode event : events) {
            String kind = event.get("event").asText();
            byTag.merge(
                    event.get("tag").asText(), kind + " " + event.path("zone").asText("") + ";", String::concat);
        }
        assertThat(byTag).hasSize(TAGS);
        assertThat(byTag.values()).containsOnly("appear ;enter hall;" + "enter odd;exit odd;".repeat(5));
    }

    /** Returns history's events of presence and zones, oldest first. */
    private List<JsonNode> events() throws Exception {
        List<JsonNode> events = new ArrayList<>();
        JSON.readTree(Http.get(url + "/api/v1/history/events").substring("200 ".length()))
                .forEach(events::add);
        return events;
    }

    /** Runs what {@code run} does, but on a source that waits for the pipeline, so that a busy host changes nothing. */
    private Reception serve(Service service) throws Exception {
        SiteSource file = new SiteSource(
                dir.resolve("site.yaml"),
                written -> written.withArchive(true)
                        .withSite(written.site()
                                .withProcessing(written.site().processing().with(LocatorSettings.Method.IRLS))),
                stop.hangup());
        Configuration configuration = file.read();
        Receiver receiver = configuration.site().receivers().get(0);
        Path data = dir.resolve("data");
        CalibrationFiles none = new CalibrationFiles(List.of());
        CalibrationLoop calibration = CalibrationLoop.forReplay(none, configuration, receiver, data);
        PipelinePlan plan =
                PipelinePlan.lossless(configuration.site(), receiver).withCorrection(calibration.correction());
        double rateHz = receiver.sampleRateHz();
        try (SigmfCapture capture = Captures.open(CaptureFiles.of(dir.resolve("air/rx1")), receiver);
                SampleSource source = new PacedSource(
                        new RepeatedCapture(capture, RepeatedCapture.FOREVER, rateHz), rateHz, 0, HostClock.SYSTEM);
                ResultFolder folder = ResultFolder.rotating(data, configuration.outputs());
                RunRecords records = RunRecords.live(folder, List.of("run"), configuration, none.sources())) {
            return service.run(
                    new Service.Publication(
                            configuration, data, "rx1", records.outputs(), Optional.empty(), Optional.of(file)),
                    Reception.of(
                            records.attach(plan, () -> 0),
                            () -> source,
                            List.of(new Recalibration(calibration, none), records)),
                    null,
                    stop);
        }
    }

    private void reload(String text) throws Exception {
        Files.writeString(dir.resolve("site.yaml"), text);
        stop.hangup().raise();
        reloads++;
        await(() -> metric("reloads_total") == reloads);
    }

    /** Every tag is heard at least once more, and has had its events. */
    private void awaitPackets() throws Exception {
        double before = metric("positions_total");
        await(() -> metric("positions_total") >= before + TAGS + 1);
    }

    private double metric(String name) throws Exception {
        return Http.get(url + "/metrics")
                .lines()
                .filter(line -> line.matches("scatterloc_" + name + "[ {].*"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    private void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            if (daemon.isDone()) {
                throw new AssertionError("the daemon ended as " + daemon.get());
            }
            Thread.sleep(20);
        }
    }

    private static Object[] words(String line, Object... more) {
        return Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray();
    }

    private static List<JsonNode> lines(Path file) throws IOException {
        List<JsonNode> rows = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            rows.add(JSON.readTree(line));
        }
        return rows;
    }
}
