package io.scatterloc.dsp.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollisionTest {
    private static final Point HERE = new Point(-13, 2);
    private static final Point THERE = new Point(-4, 4.5);
    private static final double BIT_SECONDS = 48e-6;

    @ParameterizedTest
    @CsvSource({"1e-3, 3e-3", "3e-3, 1e-3"})
    void aTag25DecibelsUnderItsNeighbourKeepsItsOwnResponse(double weakStart, double strongStart) {
        Bench bench = new Bench(Bench.testbed(0.009)
                        .snrDb(0)
                        .packet(new ScriptedPacket(HERE, weakStart, 1, 0x3A91C7, 0, 7))
                        .packet(new ScriptedPacket(THERE, strongStart, 0x9E3779B9L, 0x51F2A4, 25, -12)))
                .run();
        assertThat(bench.decoded()).hasSize(2).isEqualTo(bench.sent());
        PacketCfr weak = bench.packets.get(weakStart < strongStart ? 0 : 1);
        assertThat(weak.overlaps()).isEqualTo(1);
        for (int tx = 0; tx < 4; tx++) {
            assertThat(bench.responseErrorDb(weak, tx, HERE)).isLessThan(-12);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 5", "0, 0", "0.2, 0.5", "0.5, -15", "1, 1"})
    void packetsThatStartWithinOneBitAreBothRead(double bitsApart, double ppmApart) {
        Bench bench = new Bench(Bench.testbed(0.007)
                        .packet(new ScriptedPacket(HERE, 1e-3, 0x6C078965L, 0x3A91C7, 0, 3))
                        .packet(new ScriptedPacket(
                                THERE, 1e-3 + bitsApart * BIT_SECONDS, 0x9E3779B9L, 0x51F2A4, 0, 3 + ppmApart)))
                .run();
        assertThat(bench.decoded()).hasSize(2).containsExactlyInAnyOrderElementsOf(bench.sent());
    }

    @ParameterizedTest
    @CsvSource({"FREE, 0.1, 0", "FREE, 0, 0.1", "HALL, 0.07, 0.07"})
    void tagsTenCentimetresApartAreBothRead(Room room, double dx, double dy) {
        Bench bench = new Bench(Bench.testbed(0.008)
                        .room(room)
                        .packet(new ScriptedPacket(HERE, 1e-3, 0x6C078965L, 0x3A91C7, 0, 4))
                        .packet(new ScriptedPacket(
                                new Point(HERE.x() + dx, HERE.y() + dy), 1.7e-3, 0x9E3779B9L, 0x51F2A4, 0, -9)))
                .run();
        assertThat(bench.decoded()).hasSize(2).isEqualTo(bench.sent());
    }

    @ParameterizedTest
    @CsvSource({"5, 60, EACH_BIT", "7, 150, POOLED"})
    void theResponsesDoNotDependOnWhoDoesWhichTaskOrWhen(int members, int tags, PacketCfr.Detail detail) {
        Random random = new Random(5);
        Crew shuffled = new Crew() {
            @Override
            public int members() {
                return members;
            }

            @Override
            public void share(int tasks, Work work) {
                List<Integer> order =
                        new ArrayList<>(IntStream.range(0, tasks).boxed().toList());
                Collections.shuffle(order, random);
                order.forEach(task -> work.run(task, random.nextInt(members())));
            }
        };
        Scenario.Builder crowd = Bench.testbed(0.02).room(Room.HALL).tags(tags).windowSeconds(0.02);
        Bench alone = new Bench(crowd);
        Bench shared = new Bench(crowd, Kernels.best(), shuffled);
        alone.detail = detail;
        shared.detail = detail;
        assertThat(alone.run().decoded())
                .hasSizeGreaterThan(40)
                .isEqualTo(shared.run().decoded());
        assertThat(alone.packets).anyMatch(packet -> packet.overlaps() > tags / 4);
        assertThat(shared.decoder.counts()).usingRecursiveComparison().isEqualTo(alone.decoder.counts());
        for (int i = 0; i < alone.packets.size(); i++) {
            PacketCfr expected = alone.packets.get(i);
            PacketCfr packet = shared.packets.get(i);
            assertThat(packet.startSample()).isEqualTo(expected.startSample());
            assertThat(packet.snrDb()).isEqualTo(expected.snrDb());
            for (int tx = 0; tx < alone.plan.transmitters(); tx++) {
                assertThat(Arrays.deepEquals(
                                packet.backscatter(tx).rows(),
                                expected.backscatter(tx).rows()))
                        .isTrue();
                assertThat(packet.backscatter(tx).noisePower())
                        .isEqualTo(expected.backscatter(tx).noisePower());
            }
        }
    }

    @Test
    void packetsOnEveryInternalEdgeAreReportedOnceAndOnTime() {
        FramePlan plan =
                new FramePlan(Testbed.site(), Testbed.site().receivers().get(0));
        int hop = Timing.of(plan).hop();
        // Hops are whole blocks and strides here, so these starts, and the ends a hop later, straddle those edges too.
        double[] frames = {
            0.01,
            hop - 1.5,
            2 * hop - 0.5,
            3 * hop - 0.01,
            4 * hop,
            5 * hop + 0.5,
            6 * hop + 1.5,
            6 * hop + plan.sampling().blockFrames(),
            7 * hop - 80
        };
        Scenario.Builder scenario = Bench.testbed(8.1 * hop * plan.sampling().frameSeconds());
        for (int i = 0; i < frames.length; i++) {
            scenario.packet(new ScriptedPacket(
                    new Point(-17 + 2 * i, 1 + i % 5),
                    frames[i] * plan.sampling().frameSeconds(),
                    0x9E3779B9L * (i + 1) >>> 8,
                    i,
                    0,
                    5 * i - 20));
        }
        Bench bench = new Bench(scenario).run();
        assertThat(bench.decoded()).hasSize(frames.length).isEqualTo(bench.sent());
        for (int i = 0; i < frames.length; i++) {
            assertThat(bench.startSeconds(bench.packets.get(i)))
                    .isCloseTo(frames[i] * plan.sampling().frameSeconds(), within(1e-6));
        }
    }

    @ParameterizedTest
    @CsvSource({"100, 5, 0.1", "100, -10, 0.1", "300, 5, 0.05"})
    void aCrowdIsReadInOrder(int tags, double snrDb, double seconds) {
        Bench bench = new Bench(Bench.testbed(seconds).seed(21).tags(tags).snrDb(snrDb)).run();
        // A packet that lacks only part of its last bit may be read too.
        assertThat(bench.decoded()).hasSizeGreaterThan(20).containsSubsequence(bench.sent());
        assertThat(bench.simulation.packets(0, seconds))
                .extracting(p -> p.tag() + "/" + p.payload())
                .containsSubsequence(bench.decoded());
    }

    @Test
    void aStrongPacketCutByTheStreamsStartHidesNothing() {
        Bench bench = new Bench(Bench.testbed(0.007)
                        .packet(new ScriptedPacket(THERE, -1.5e-3, 0x9E3779B9L, 0x51F2A4, 25, 10))
                        .packet(new ScriptedPacket(HERE, 0.5e-3, 7, 0x3A91C7)))
                .run();
        assertThat(bench.decoded()).containsExactly("00000007/3a91c7");
    }

    @Test
    void aPooledResponseGivesTheLinksOfItsBits() {
        List<List<Link>> links = new ArrayList<>();
        for (PacketCfr.Detail detail : PacketCfr.Detail.values()) {
            Bench bench = new Bench(Bench.testbed(0.008)
                    .room(Room.FREE)
                    .packet(new ScriptedPacket(HERE, 1e-3, 1, 0x3A91C7))
                    .packet(new ScriptedPacket(THERE, 2e-3, 0x9E3779B9L, 0x51F2A4)));
            bench.detail = detail;
            links.add(new LinkEstimator(bench.plan.site(), bench.plan.receiver())
                    .estimate(bench.run().packets.get(0)));
        }
        assertThat(links.get(0)).hasSize(4).zipSatisfy(links.get(1), (bits, pooled) -> {
            assertThat(pooled.rangeM()).isCloseTo(bits.rangeM(), within(0.08));
            assertThat(pooled.snrDb()).isCloseTo(bits.snrDb(), within(1.5));
        });
    }

    @Test
    void noiseAloneGivesNothing() {
        Bench bench = new Bench(Bench.testbed(0.05).tags(0)).run();
        assertThat(bench.decoded()).isEmpty();
        assertThat(bench.decoder.counts().preambleMatches()).isZero();
    }
}
