package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SimulatedSourceTest {
    private static final double NOISE_POWER = 2 * 30 * 30;

    private static Scenario.Builder quiet() {
        return Scenario.builder(Testbed.site()).room(Room.FREE).tags(0).seconds(2e-3);
    }

    private static Scenario.Builder dark() {
        Scenario.Builder builder = quiet();
        Testbed.site().transmitters().forEach(tx -> builder.outage(new Outage(tx.id(), 0, 1)));
        return builder;
    }

    @Test
    void samplesDependOnTheSeedAndNotOnTheBlockSize() throws IOException {
        int[] words = Recording.of(quiet().tags(300), 32_768).words();
        assertThat(Recording.of(quiet().tags(300), 77).words()).isEqualTo(words);
        assertThat(Recording.of(quiet().tags(300).seed(2)).words()).isNotEqualTo(words);
    }

    @Test
    void blocksCarryTheirPlaceAndTimeAndTheLastIsShort() throws IOException {
        SampleSource source = new Simulation(
                        quiet().start(Instant.ofEpochSecond(7)).build())
                .source(Testbed.site().receivers().get(0));
        SampleBlock block = new SampleBlock(new SampleBuffer(8, 92_160, source.layout()));
        assertThat(source.read(block) && source.read(block)).isTrue();
        assertThat(block.firstSample()).isEqualTo(92_160);
        assertThat(block.samples()).isEqualTo(30_720);
        assertThat(block.epochNanos()).isEqualTo(7_001_500_000L);
        assertThat(source.read(block)).isFalse();
    }

    @Test
    void noiseIsGaussianWhiteAndIndependentBetweenChannels() throws IOException {
        Recording noise = Recording.of(dark());
        int count = 122_000;
        assertThat(noise.power(0, 0, 2e-3)).isCloseTo(NOISE_POWER, withinPercentage(2));
        assertThat(IntStream.range(0, count)
                                .mapToDouble(i -> Math.pow(noise.re(5, i) / 30.0, 4))
                                .sum()
                        / count)
                .isCloseTo(3, within(0.15));
        for (int[] other : new int[][] {{0, 1}, {0, 256}, {1, 0}, {4, 0}}) {
            double sum = IntStream.range(0, count)
                    .mapToDouble(i -> noise.re(0, i) * noise.re(other[0], i + other[1]))
                    .sum();
            assertThat(sum / count / 900).isCloseTo(0, within(0.015));
        }
    }

    @Test
    void theReferenceLinkHasTheScenariosSnr() throws IOException {
        // 10 m from tx1 at the origin, and 5 m from the receiver, on the line that leads away from both.
        Site testbed = Testbed.site();
        Receiver old = testbed.receivers().get(0);
        Receiver moved = new Receiver(
                "rx", new Point(-15, 0), 61.44e6, old.array(), old.carrierChannels(), old.backscatterChannels());
        Site site = new Site(
                testbed.area(),
                testbed.waveform(),
                testbed.tag(),
                testbed.clocks(),
                testbed.transmitters(),
                List.of(moved),
                testbed.processing());
        Recording heard = Recording.of(Scenario.builder(site)
                .room(Room.FREE)
                .seconds(1e-4)
                .snrDb(30)
                .transmitterPpm(0)
                .packet(new ScriptedPacket(new Point(-10, 0), 0, 1, 1)));
        double tone = heard.tonePower(6, -480e3 + 3 * 960e3, 0, 20 * 256 / 61.44e6); // the first two bits are alike
        assertThat(10 * Math.log10(tone / (NOISE_POWER / 2949.12))).isCloseTo(30, within(0.5));
    }

    @Test
    void carrierTonesHoldTheirPilotsUpToADelayAndAPhase() throws IOException {
        Site site = Testbed.site();
        Recording heard = Recording.of(quiet().transmitterPpm(0).seconds(1e-4));
        for (Transmitter transmitter : site.transmitters()) {
            Pilots pilots = new Pilots(site.waveform(), transmitter);
            double[] rest = new double[41];
            for (int n = 0; n < 41; n++) {
                double[] tone = heard.tone(2, site.waveform().toneHz(transmitter, n), 0, 1e-4);
                assertThat(Math.hypot(tone[0], tone[1])).isCloseTo(900 / Math.hypot(9, 3), withinPercentage(3));
                rest[n] = Math.atan2(tone[1], tone[0]) - Math.atan2(pilots.im(n), pilots.re(n));
            }
            for (int n = 2; n < 41; n++) {
                assertThat(Math.IEEEremainder(rest[n] - 2 * rest[n - 1] + rest[n - 2], 2 * Math.PI))
                        .isCloseTo(0, within(0.05));
            }
        }
    }

    @Test
    void channelsGoWhereTheSiteListsThemAndDeadOnesAreZero() throws IOException {
        Recording heard = Recording.of(Scenario.builder(Sites.of(2, 3, 16, 2, 64, 240e3))
                .room(Room.FREE)
                .tags(0)
                .seconds(1e-3)
                .deadChannel(3));
        assertThat(heard.power(3, 0, 1e-3)).isZero();
        for (int carrier : new int[] {1, 5}) {
            assertThat(heard.power(carrier, 0, 1e-3)).isGreaterThan(100 * NOISE_POWER);
            assertThat(heard.power(carrier - 1, 0, 1e-3)).isCloseTo(NOISE_POWER, withinPercentage(5));
        }
    }

    @Test
    void anOutageSilencesOneCombForItsTime() throws IOException {
        Recording heard = Recording.of(quiet().transmitterPpm(0).outage(new Outage("tx3", 0.5e-3, 1e-3)));
        assertThat(heard.tonePower(0, 0, 0.6e-3, 0.9e-3)).isLessThan(2);
        assertThat(heard.tonePower(0, 240e3, 0.6e-3, 0.9e-3)).isCloseTo(9000, withinPercentage(5));
        assertThat(heard.tonePower(0, 0, 1.1e-3, 1.4e-3)).isCloseTo(9000, withinPercentage(5));
    }

    @Test
    void burstsAddTheirPowerAndClipAtFullScale() throws IOException {
        Recording heard =
                Recording.of(dark().burst(new NoiseBurst(0.5e-3, 0.5e-3, 20)).burst(new NoiseBurst(1.5e-3, 1, 160)));
        assertThat(heard.power(4, 0.5e-3, 1e-3)).isCloseTo(101 * NOISE_POWER, withinPercentage(3));
        assertThat(heard.power(4, 1.01e-3, 1.49e-3)).isCloseTo(NOISE_POWER, withinPercentage(3));
        assertThat(heard.power(4, 1.51e-3, 2e-3)).isCloseTo(2 * 32768.0 * 32768, withinPercentage(0.1));
    }

    @Test
    void interferersHaveTheirLevelDirectionAndBandwidth() throws IOException {
        double wanted = 1000 * 164 * Math.pow(10, 0.5) * NOISE_POWER / 2949.12;
        Recording steady = Recording.of(dark().interferer(new Interferer(3.1e6, 0, 30, 0.4, 0, 1e-3)));
        double[] first = steady.tone(4, 3.1e6, 0, 1e-3);
        double[] second = steady.tone(5, 3.1e6, 0, 1e-3);
        assertThat(steady.tonePower(4, 3.1e6, 0, 1e-3)).isCloseTo(wanted, withinPercentage(1));
        assertThat(Math.atan2(second[1], second[0]) - Math.atan2(first[1], first[0]))
                .isCloseTo(2 * Math.PI * 0.159 * Math.sin(0.4) * 945.6e6 / 299_792_458, within(0.01));
        assertThat(steady.power(4, 1.01e-3, 2e-3)).isCloseTo(NOISE_POWER, withinPercentage(3));

        Recording wide = Recording.of(dark().seconds(1e-2).interferer(new Interferer(-7e6, 200e3, 30, 0, 0, 1)));
        assertThat(wide.power(4, 0, 1e-2)).isCloseTo(wanted, withinPercentage(10));
        double inside = IntStream.range(-8, 8)
                .mapToDouble(k -> wide.tonePower(4, -7e6 + k * 1e4, 0, 1e-3))
                .sum();
        double outside = IntStream.range(15, 31)
                .mapToDouble(k -> wide.tonePower(4, -7e6 + k * 1e4, 0, 1e-3))
                .sum();
        assertThat(inside).isBetween(100 * outside, 0.25 * wanted);
    }

    @Test
    void uncalibratedChannelsDifferInGainByAFewDb() throws IOException {
        Recording ideal = Recording.of(quiet());
        Recording rough = Recording.of(quiet().uncalibrated(true));
        var db = IntStream.range(0, 4)
                .mapToDouble(m -> 10 * Math.log10(rough.power(m, 0, 1e-3) / ideal.power(m, 0, 1e-3)))
                .summaryStatistics();
        assertThat(db.getMax() - db.getMin()).isBetween(0.3, 4.0);
    }

    @Test
    void readingAllocatesNothingWhileNoPacketStarts() throws IOException {
        Scenario scenario = quiet().seconds(1)
                .packet(new ScriptedPacket(new Point(-3, 3), 0, 1, 1))
                .build();
        SampleSource source =
                new Simulation(scenario).source(Testbed.site().receivers().get(0));
        SampleBlock block = new SampleBlock(new SampleBuffer(8, 1024, source.layout()));
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        source.read(block);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 1000; i++) {
            source.read(block);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8 * 1000);
    }
}
