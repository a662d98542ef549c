package io.scatterloc.dsp.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.simulator.Interferer;
import io.scatterloc.simulator.NoiseBurst;
import io.scatterloc.simulator.Outage;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterferenceTest {
    @Test
    void aPacketOutlivesTheLossOfItsStrongestTransmitter() {
        for (int seed = 1; seed <= 3; seed++) {
            Bench bench = new Bench(Bench.testbed(0.02)
                            .room(Room.FREE)
                            .seed(seed)
                            .packet(new ScriptedPacket(new Point(-1, 0.5), 0.005, seed, 10, 0, 0))
                            .outage(new Outage("tx1", 0.0068, 1)))
                    .run();
            assertThat(bench.decoded()).hasSize(1).isEqualTo(bench.sent());
        }
    }

    private static final Point TAG = new Point(-13, 2);

    @ParameterizedTest
    @CsvSource({"3.3e6, 0", "-7.68e6, 0", "12.1e6, 200e3", "-2.5e6, 1.4e6"})
    void aNarrowbandSignal30DecibelsAboveTheTagsIsMasked(double offsetHz, double bandwidthHz) {
        Bench bench = new Bench(Bench.testbed(0.05)
                        .seed(3)
                        .packet(new ScriptedPacket(TAG, 0.02, 1, 2))
                        .tags(100)
                        .interferer(new Interferer(offsetHz, bandwidthHz, 30, 0.4, 0, 1)))
                .run();
        assertThat(bench.frames.status().maskedTones()).isBetween(1, 16);
        assertThat(bench.decoded()).hasSizeGreaterThan(10).isEqualTo(bench.sent());
        PacketCfr packet = bench.packets.get(bench.decoded().indexOf("00000001/000002"));
        for (int tx = 0; tx < 4; tx++) {
            assertThat(bench.responseErrorDb(packet, tx, TAG)).isLessThan(-14);
        }
    }

    @Test
    void aSignalNearFullScaleIsFoldedWithoutOverflow() {
        Bench bench = new Bench(Bench.testbed(0.007).snrDb(45).packet(new ScriptedPacket(TAG, 0, 1, 2))).run();
        assertThat(bench.responseErrorDb(bench.packets.get(0), 3, TAG)).isLessThan(-25);
    }

    @Test
    void aNarrowbandSignalThatStartsMidPacketDoesNotLoseIt() {
        Bench bench = new Bench(Bench.testbed(0.008)
                        .packet(new ScriptedPacket(TAG, 1e-3, 1, 2))
                        .interferer(new Interferer(5.05e6, 200e3, 30, -0.7, 3.1e-3, 1)))
                .run();
        assertThat(bench.decoded()).containsExactly("00000001/000002");
    }

    @Test
    void tagsAloneSetOffNeitherMaskNorBurstCount() {
        Bench bench = new Bench(Bench.testbed(0.05).seed(5).snrDb(20)).run();
        assertThat(bench.frames.status().maskedTones()).isZero();
        assertThat(bench.decoder.counts().burstFrames()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"500e-6, 18", "20e-6, 35"})
    void aWidebandBurstIsWeightedDown(double seconds, double levelDb) {
        Bench bench = new Bench(Bench.testbed(0.008)
                        .packet(new ScriptedPacket(TAG, 1e-3, 1, 2))
                        .burst(new NoiseBurst(3.1e-3, seconds, levelDb)))
                .run();
        assertThat(bench.decoded()).containsExactly("00000001/000002");
        assertThat(bench.decoder.counts().burstFrames())
                .isCloseTo(Math.round(seconds / bench.plan.sampling().frameSeconds()), within(2L));
        assertThat(bench.responseErrorDb(bench.packets.get(0), 3, TAG)).isLessThan(-20);
    }

    @Test
    void theEdgesOfAStrongPacketAreNoBurst() {
        SamplingPlan plan =
                SamplingPlan.of(Testbed.site(), Testbed.site().receivers().get(0));
        double startSeconds = (4 * plan.framesPerStride() - 0.1) * plan.frameSeconds();
        Bench bench =
                new Bench(Bench.testbed(0.007).snrDb(30).packet(new ScriptedPacket(TAG, startSeconds, 1, 2))).run();
        assertThat(bench.decoded()).hasSize(1);
        assertThat(bench.decoder.counts().burstFrames()).isZero();
    }

    @Test
    void theEdgesOfCollidingPacketsWithShortBitsAreNoBurst() {
        Site lab = Testbed.site();
        Receiver full = lab.receivers().get(0);
        Site narrow = new Site(
                lab.area(),
                new Waveform(897.5e6, 12, 240e3),
                lab.tag(),
                ClockTolerance.DEFAULT,
                IntStream.range(0, 4)
                        .mapToObj(i -> new Transmitter(
                                "tx" + i,
                                lab.transmitters().get(i).position(),
                                60e3 * (i - 2),
                                List.of(1, 5, 7, 11).get(i)))
                        .toList(),
                List.of(new Receiver(
                        "rx1",
                        full.position(),
                        3.84e6,
                        new AntennaArray(2, 0.159, 0, AntennaArray.Facing.BOTH),
                        List.of(0, 1),
                        List.of(2, 3))),
                Processing.DEFAULT);
        Bench bench =
                new Bench(Scenario.builder(narrow).tags(20).windowSeconds(0.3).seconds(1)).run();
        assertThat(bench.packets).hasSizeGreaterThan(50);
        assertThat(bench.decoder.counts().burstFrames()).isZero();
    }

    @Test
    void aBurstThatErasesBitsCostsThatPacketAndNoOther() {
        Bench bench = new Bench(Bench.testbed(0.015)
                        .packet(new ScriptedPacket(TAG, 1e-3, 1, 2))
                        .packet(new ScriptedPacket(TAG, 6e-3, 3, 4))
                        .burst(new NoiseBurst(3e-3, 2e-3, 50)))
                .run();
        assertThat(bench.decoded()).containsExactly("00000003/000004");
    }
}
