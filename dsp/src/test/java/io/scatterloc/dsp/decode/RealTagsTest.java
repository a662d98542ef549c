package io.scatterloc.dsp.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RealTagsTest {
    private static final Point HERE = new Point(-13, 2);
    private static final Point THERE = new Point(-4, 4.5);

    private static Site site(Keying keying, double tagPpm, double bitPpm) {
        return Testbed.site().withKeying(keying).withClocks(new ClockTolerance(10, tagPpm, bitPpm));
    }

    @ParameterizedTest
    @CsvSource({
        // keying, shift, bit clock, settling, all in ppm
        "OOK, 17, 0, 0",
        "BPSK, 0, 20000, 0",
        "BPSK, 0, -20000, 0",
        "BPSK, 20, 0, 20",
        "BPSK, -20, 0, -20",
        "BPSK, -100, 19000, 20",
        "OOK, 100, -19000, -20"
    })
    void aFlawedPacketIsReadOnTimeWithItsWholeResponse(Keying keying, double shiftPpm, double bitPpm, double chirpPpm) {
        Bench bench = new Bench(Scenario.builder(site(keying, Math.max(20, Math.abs(shiftPpm)), Math.abs(bitPpm)))
                        .seconds(0.0062)
                        .snrDb(20)
                        .packet(new ScriptedPacket(HERE, 0.7e-3, 0x6C078965L, 0x3A91C7, 0, shiftPpm)
                                .withBitPpm(bitPpm)
                                .withChirpPpm(chirpPpm)))
                .run();
        assertThat(bench.decoded()).containsExactly("6c078965/3a91c7");
        PacketCfr packet = bench.packets.get(0);
        assertThat(bench.startSeconds(packet)).isCloseTo(0.7e-3, within(2e-6));
        for (int tx = 0; tx < 4; tx++) {
            assertThat(bench.responseErrorDb(packet, tx, HERE)).isLessThan(-25);
        }
        assertThat(bench.decoder.counts().clocks().packetsOutside()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void aWanderingTagIsCancelledFromTheResponseOfOne20DecibelsWeaker(Keying keying) {
        Bench bench = new Bench(Scenario.builder(site(keying, 20, 10_000))
                        .seconds(0.008)
                        .snrDb(10)
                        .tagLinewidthHz(30)
                        .packet(new ScriptedPacket(HERE, 1e-3, 0x6C078965L, 0x3A91C7, 0, 7).withChirpPpm(-15))
                        .packet(new ScriptedPacket(THERE, 2e-3, 0x9E3779B9L, 0x51F2A4, 20, -12)
                                .withChirpPpm(20)
                                .withBitPpm(9000)))
                .run();
        assertThat(bench.decoded()).hasSize(2).isEqualTo(bench.sent());
        for (int tx = 0; tx < 4; tx++) {
            assertThat(bench.responseErrorDb(bench.packets.get(0), tx, HERE)).isLessThan(-15);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 0xFFFFFF})
    void anOnOffPacketKeepsItsClocksThroughALongRun(long payload) {
        Bench bench = new Bench(Scenario.builder(site(Keying.OOK, 20, 20_000))
                        .seconds(0.0062)
                        .tagLinewidthHz(30)
                        .packet(new ScriptedPacket(HERE, 0.7e-3, 1, payload, 0, 11)
                                .withBitPpm(15_000)
                                .withChirpPpm(20)))
                .run();
        assertThat(bench.decoded()).hasSize(1).isEqualTo(bench.sent());
    }

    @ParameterizedTest
    @EnumSource
    void collidingTagsWithEveryFlawAreRead(Keying keying) {
        Bench bench = new Bench(Scenario.builder(site(keying, 100, 10_000))
                        .room(Room.HALL)
                        .tags(100)
                        .seconds(0.08)
                        .tagChirpPpm(20)
                        .tagLinewidthHz(30)
                        .transmitterImageDb(-35))
                .run();
        assertThat(bench.sent()).hasSizeGreaterThan(15);
        assertThat(bench.decoded()).isEqualTo(bench.sent());
    }

    @Test
    void tagsOutsideTheTolerancesAreFoundAndMeasured() {
        Bench bench = new Bench(Bench.testbed(0.02)
                        .packet(new ScriptedPacket(HERE, 1e-3, 0x6C078965L, 0x3A91C7, 0, -140))
                        .packet(new ScriptedPacket(THERE, 12e-3, 0x9E3779B9L, 0x51F2A4, 0, 5).withBitPpm(-25_000)))
                .run();
        assertThat(bench.decoded()).hasSize(2).isEqualTo(bench.sent());
        ClockSurvey clocks = bench.decoder.counts().clocks();
        assertThat(clocks.shift().packets()).isOne();
        assertThat(clocks.shift().largestPpm()).isCloseTo(140, within(2.0));
        assertThat(clocks.bitRate().packets()).isOne();
        assertThat(clocks.bitRate().largestPpm()).isCloseTo(25_000, within(500.0));
    }

    @Test
    void aTransmitterFarOutsideItsToleranceIsMeasuredWithoutAliasing() {
        double[] narrow = clocksPpm(Testbed.site());
        assertThat(IntStream.range(0, 4)
                        .mapToDouble(tx -> Math.abs(narrow[tx]))
                        .max()
                        .orElseThrow())
                .isBetween(36.0, 50.0);
        assertThat(narrow)
                .containsExactly(clocksPpm(Testbed.site().withClocks(new ClockTolerance(50, 20, 0))), within(0.1));
    }

    private static double[] clocksPpm(Site site) {
        Bench bench = new Bench(Scenario.builder(site).seconds(0.005).transmitterPpm(50)).run();
        return IntStream.range(0, 4)
                .mapToDouble(bench.frames.status()::clockPpm)
                .toArray();
    }
}
