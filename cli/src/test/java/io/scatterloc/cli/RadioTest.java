package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.FakeRadio;
import io.scatterloc.receiver.Http;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.receiver.source.RadioSource;
import io.scatterloc.usrp.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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

/** The commands on a simulated capture that the fake radio plays through the real libuhd. */
@Timeout(120)
class RadioTest {
    private static final double RATE_HZ = 1.92e6;
    private static final double PACKET_SECONDS = 0.04;

    @TempDir
    static Path capture;

    private static String plays;
    private static List<String> expected;

    @TempDir
    Path out;

    @BeforeAll
    @Timeout(300)
    static void simulateAndProcess() throws Exception {
        FakeRadio.require();
        String scenario = "simulate --room free --tags 4 --snr 15 --no-collisions --window 0.25 --seconds 0.5";
        succeed(scenario, "--config", FakeRadio.SITE, "--out", capture);
        succeed("process", "--config", FakeRadio.SITE, "--out", capture.resolve("out"), capture.resolve("rx1"));
        expected = timeless(capture.resolve("out"));
        assertThat(expected).hasSize(8);
        plays = "channels=4,file=" + capture.resolve("rx1.sigmf-data");
    }

    @Test
    void theDaemonGivesThePacketsOfProcessAndOutlivesItsRadio() throws Exception {
        Instant start = Instant.now();
        Path site = FakeRadio.site(out, plays + ",paced=1,faults=vanish@960000+3600000");
        Path log = out.resolve("log");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        // The ring takes all of the capture with room to spare, so nothing is shed however slow the host is.
        for (Object word : words(
                "run --warm-up 100ms --buffer 1500ms --listen 127.0.0.1:0", "--config", site, "--data-dir", out)) {
            command.add(word.toString());
        }
        Process daemon = new ProcessBuilder(command).redirectError(log.toFile()).start();
        try {
            await(() -> !daemon.isAlive() || Files.readString(log).contains("Radio fault open_failed"));
            assertThat(daemon.isAlive()).as(Files.readString(log)).isTrue();
            String url = Files.readString(log).replaceAll("(?s).*(http://127.0.0.1:\\d+).*", "$1");
            await(() -> Http.get(url + "/readyz").startsWith("503 no samples"));
            assertThat(Http.get(url + "/healthz")).startsWith("200");
            assertThat(Http.get(url + "/metrics"))
                    .containsPattern("\nscatterloc_radio_faults_total\\{kind=\"open_failed\"} [1-9]")
                    .contains("\nscatterloc_radio_streaming 0", "\nscatterloc_radio_opens_total 1")
                    .contains("scatterloc_radio_restarts_total", "scatterloc_samples_lost_total{cause=\"overflow\"}")
                    .doesNotContain("cause=\"source\"");
            assertThat(log).content().containsOnlyOnce("Radio fault open_failed");
            daemon.destroy();
            assertThat(daemon.waitFor()).as(Files.readString(log)).isZero();
        } finally {
            daemon.destroyForcibly();
        }
        assertThat(timeless(out)).isEqualTo(expected);
        String time = Files.readString(out.resolve("packets.jsonl")).replaceAll("(?s).*\"time\":\"([^\"]+)\".*", "$1");
        assertThat(Instant.parse(time)).isBetween(start, Instant.now());
    }

    @Test
    void afterEachFaultDecodingResumesWithinAQuarterSecondAndNothingIsReportedTwice() throws Exception {
        Configuration configuration =
                SiteFile.readConfiguration(FakeRadio.site(out, plays + ",loop=1,fault_every=0.4"));
        Receiver receiver = configuration.site().receivers().get(0);
        List<Observation> packets = new ArrayList<>();
        List<Double> returns;
        try (RadioSource radio = new RadioSource(new RadioPlan(configuration, receiver), HostClock.SYSTEM)) {
            OneCycle source = new OneCycle(radio);
            Pipeline pipeline = new Pipeline(PipelinePlan.lossless(configuration.site(), receiver), source, notice -> {
                if (notice instanceof Report report) {
                    packets.add(report.observation());
                }
            });
            pipeline.start();
            assertThat(pipeline.awaitEnd(Duration.ofSeconds(100))).isTrue();
            assertThat(pipeline.failure()).isEmpty();
            assertThat(Fault.values()).allMatch(fault -> radio.stream().faults(fault) > 0);
            assertThat(Stream.of(Fault.values())
                            .mapToLong(radio.stream()::lostSamples)
                            .sum())
                    .isEqualTo(pipeline.counts().samplesLost());
            returns = source.returns;
        }
        for (double back : returns) {
            assertThat(packets)
                    .as("after %s s", back)
                    .anyMatch(p -> p.startSeconds() >= back && p.startSeconds() < back + 0.25);
        }
        // The capture's packets never overlap, so two reports within a packet's length would be of one packet.
        for (int i = 1; i < packets.size(); i++) {
            assertThat(packets.get(i).startSeconds() - packets.get(i - 1).startSeconds())
                    .isGreaterThan(0.99 * PACKET_SECONDS);
            assertThat(packets.get(i).time()).isAfter(packets.get(i - 1).time());
        }
    }

    @Test
    void aRecordingHoldsTheRadiosSamplesAndGivesItsPackets() throws IOException {
        Path site = FakeRadio.site(out, plays);
        Invocation run = succeed("record --duration 500ms", "--config", site, "--out", out.resolve("rx1"));
        assertThat(run.err()).contains("100%", "0.500 s written, 0.000 s lost");
        assertThat(Files.mismatch(out.resolve("rx1.sigmf-data"), capture.resolve("rx1.sigmf-data")))
                .isEqualTo(-1);
        succeed("process", "--config", site, "--out", out.resolve("out"), out.resolve("rx1"));
        assertThat(timeless(out.resolve("out"))).isEqualTo(expected);
    }

    @Test
    void aRecordingMarksItsGaps() throws IOException {
        Path site = FakeRadio.site(out, plays + ",faults=overflow@50000+19200");
        Invocation run = succeed("record --duration 100ms", "--config", site, "--out", out.resolve("rx1"));
        assertThat(run.log()).contains("Radio fault overflow", "The radio lost 19200 samples");
        assertThat(Files.readString(out.resolve("rx1.sigmf-meta")).replaceAll("\\s", ""))
                .contains("\"core:sample_start\":50000,\"core:global_index\":69200");
    }

    @Test
    void checkTriesTheRadio() throws IOException {
        Path site = FakeRadio.site(out, plays + ",loop=1,faults=drop@1000");
        assertThat(succeed("check", "--config", site, "--data-dir", out).out())
                .contains("tuned to [897.5, 942.5] MHz", "WARN  1 x lost_packet", "ok    stream channel 3")
                .contains("and lost 2000 samples of each channel (0.0347%)");
    }

    @Test
    void checkTracesAnAlignmentErrorToTheOverflowOfOneStreamer() throws IOException {
        assertThat(checkExample("x410", ",faults=slip@5000:3"))
                .contains("1 x overflow", "1 x alignment", "mend any overflows first");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x410", "n310"})
    void theExampleOfAnotherRadioOpensItsFake(String model) throws IOException {
        assertThat(checkExample(model, ""))
                .contains("4 channels on 2 streamers", "tuned to [897.5, 942.5] MHz", "and lost no sample");
    }

    private String checkExample(String model, String moreArgs) throws IOException {
        String example = Files.readString(Path.of("..", "config", model + ".yaml"))
                .replaceFirst(
                        "args: .*",
                        "streamers: 2\n      args: type=scatterloc_fake,quick=1,write=0,model=" + model + moreArgs);
        assertThat(example).doesNotContain("addr=");
        Path site = Files.writeString(out.resolve("site.yaml"), example);
        return succeed("check", "--config", site, "--data-dir", out).out();
    }

    @Test
    void aSiteWithFewerIdsThanTheWarmUpHasTagsStarts() throws IOException {
        Path site = FakeRadio.site(out, "channels=4,paced=1");
        Files.writeString(site, Files.readString(site).replaceFirst("id_bits: \\d+", "id_bits: 2"));
        assertThat(site).content().contains("id_bits: 2");
        Invocation run = succeed(
                "run --warm-up 100ms --duration 100ms --listen 127.0.0.1:0", "--config", site, "--data-dir", out);
        assertThat(run.log()).contains("Warmed up");
    }

    @Test
    void aWrongRateIsRefusedBeforeAnyResultsAreTouched() throws IOException {
        Path site = FakeRadio.site(out, "rate=2e6");
        Invocation run =
                Invocation.of(words("run --listen 127.0.0.1:0", "--config", site, "--data-dir", out.resolve("d")));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("cannot use the radio", "rate");
        assertThat(out.resolve("d")).doesNotExist();
        Invocation check = Invocation.of("check", "--config", site, "--data-dir", out);
        assertThat(check.status()).isEqualTo(1);
        assertThat(check.out()).contains("FAIL  cannot use the radio");
    }

    private static Invocation succeed(String line, Object... more) {
        Invocation run = Invocation.of(words(line, more));
        assertThat(run.status()).as(run.out() + run.err() + run.log()).isZero();
        return run;
    }

    private static Object[] words(String line, Object... more) {
        return Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray();
    }

    /** A folder's packets without their time of day. */
    private static List<String> timeless(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("packets.jsonl")).stream()
                .map(line -> line.replaceFirst("\"time\":\"[^\"]+\",", ""))
                .toList();
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(50);
        }
    }

    /** Notes when samples return, and ends once each of the fake's faults has struck and had its aftermath. */
    private static final class OneCycle implements SampleSource {
        private static final int FAULTS = 11;

        final List<Double> returns = new ArrayList<>();
        private final RadioSource radio;

        OneCycle(RadioSource radio) {
            this.radio = radio;
        }

        @Override
        public int channels() {
            return radio.channels();
        }

        @Override
        public SampleBuffer.Layout layout() {
            return radio.layout();
        }

        @Override
        public boolean read(SampleBlock block) throws IOException {
            boolean more = radio.read(block);
            double seconds = block.firstSample() / RATE_HZ;
            if (returns.size() == FAULTS) {
                return more && seconds < returns.get(FAULTS - 1) + 0.35;
            }
            if (block.gapBefore()) {
                returns.add(seconds);
            }
            return more;
        }

        @Override
        public void close() {}
    }
}
