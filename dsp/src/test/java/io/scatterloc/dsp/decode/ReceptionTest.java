package io.scatterloc.dsp.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.frontend.CarrierStage;
import io.scatterloc.dsp.frontend.Channeliser;
import io.scatterloc.dsp.frontend.SignalStatus;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.simulator.Outage;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReceptionTest {
    private static final Point TAG = new Point(-13, 2);

    private static Scenario.Builder onePacket(Site site) {
        double packetSeconds = new PacketLayout(site.tag()).bits() * site.tag().bitSeconds();
        return Scenario.builder(site)
                .seconds(packetSeconds + 1e-3)
                .snrDb(10)
                .packet(new ScriptedPacket(TAG, 0.4e-3, 0xA5C, 0x35, 0, 17));
    }

    @Test
    void bothBandsMatchTheRoomDespiteTheClocks() {
        Bench bench = new Bench(onePacket(Testbed.site()).snrDb(20)).run();
        PacketCfr packet = bench.packets.get(0);
        for (int tx = 0; tx < 4; tx++) {
            assertThat(packet.backscatter(tx).count()).isEqualTo(100);
            assertThat(bench.responseErrorDb(packet, tx, TAG)).isLessThan(-28);
            assertThat(bench.frames.status().clockPpm(tx)).isBetween(-10.0, 10.0);
        }
        assertThat(packet.epochNanos())
                .isCloseTo(
                        Instant.parse("2026-01-01T00:00:00.000400Z").getEpochSecond() * 1_000_000_000L + 400_000,
                        within(500L));
    }

    @ParameterizedTest
    @CsvSource({
        // transmitters, elements, tones, spacing, offset step, rate, bit in µs, reversed channels
        "1, 1, 41, 960e3, 0, 61.44e6, 48, false",
        "8, 8, 41, 960e3, 120e3, 61.44e6, 48, false",
        "3, 3, 32, 960e3, 320e3, 61.44e6, 40, true",
        "4, 4, 41, 960e3, 240e3, 61.44e6, 48, true",
        "4, 2, 20, 1e6, 250e3, 50e6, 100, false",
        "2, 6, 64, 480e3, 240e3, 38.4e6, 20, true",
        "4, 4, 41, 960e3, 240e3, 50e6, 48, false"
    })
    void anySiteIsReceived(
            int transmitters,
            int elements,
            int tones,
            double spacingHz,
            double stepHz,
            double rateHz,
            double bitMicros,
            boolean reversed) {
        Site base = Testbed.site();
        List<Integer> channels = IntStream.range(0, 2 * elements)
                .map(c -> reversed ? 2 * elements - 1 - c : c)
                .boxed()
                .toList();
        Site site = new Site(
                base.area(),
                new Waveform(897.5e6, tones, spacingHz),
                new TagFormat(45e6, bitMicros * 1e-6, "11100010010110110", 12, 8),
                base.clocks(),
                IntStream.range(0, transmitters)
                        .mapToObj(i -> new Transmitter(
                                "t" + i,
                                new Point(-18 + 2.5 * i, 6 * (i % 2)),
                                (i - transmitters / 2) * stepHz,
                                2 * i + 1))
                        .toList(),
                List.of(new Receiver(
                        "rx",
                        new Point(-9, 3),
                        rateHz,
                        new AntennaArray(elements, 0.159, 1, AntennaArray.Facing.BOTH),
                        channels.subList(0, elements),
                        channels.subList(elements, 2 * elements))),
                Processing.DEFAULT);
        Bench bench = new Bench(onePacket(site)).run();
        assertThat(bench.decoded()).containsExactly("a5c/35");
        assertThat(bench.startSeconds(bench.packets.get(0))).isCloseTo(0.4e-3, within(2e-6));
        for (int tx = 0; tx < transmitters; tx++) {
            assertThat(bench.responseErrorDb(bench.packets.get(0), tx, TAG)).isLessThan(-17);
        }
    }

    @Test
    void planarBlocksAndScalarKernelsGiveTheSameResponses() {
        PacketCfr expected = new Bench(onePacket(Testbed.site())).run().packets.get(0);
        for (Kernels kernels : List.of(Kernels.best(), Kernels.scalar())) {
            Bench bench = new Bench(onePacket(Testbed.site()), kernels);
            SampleBuffer from = bench.block.buffer();
            SampleBlock planar =
                    new SampleBlock(new SampleBuffer(from.channels(), from.capacity(), SampleBuffer.Layout.PLANAR));
            while (bench.read()) {
                for (int i = 0; i < from.channels() * from.capacity(); i++) {
                    planar.buffer()
                            .words()
                            .put(
                                    planar.buffer().index(i % from.channels(), i / from.channels()),
                                    from.words().get(i));
                }
                planar.describe(bench.block.firstSample(), bench.block.samples(), false, bench.block.epochNanos());
                bench.process(planar);
            }
            bench.decoder.flush();
            assertThat(bench.packets.get(0).backscatter(2).row(50))
                    .containsExactly(expected.backscatter(2).row(50), within(0.01f));
        }
    }

    @Test
    void aTransmitterThatGoesOffIsLeftOutUntilItReturns() {
        Bench bench = new Bench(Bench.testbed(0.019)
                        .outage(new Outage("tx2", 0.003, 0.012))
                        .packet(new ScriptedPacket(TAG, 0.5e-3, 1, 1))
                        .packet(new ScriptedPacket(TAG, 6e-3, 2, 2))
                        .packet(new ScriptedPacket(TAG, 13e-3, 3, 3)))
                .run();
        assertThat(bench.packets)
                .extracting(packet -> packet.backscatter(1).count())
                .containsExactly(0, 0, 100);
        assertThat(bench.packets)
                .extracting(packet -> packet.backscatter(0).count())
                .containsExactly(100, 100, 100);
    }

    @Test
    void aGapCostsOnlyThePacketInItEvenPastTwoToThe32Samples() {
        Bench bench = new Bench(Bench.testbed(0.018)
                .packet(new ScriptedPacket(TAG, 0.5e-3, 1, 1))
                .packet(new ScriptedPacket(TAG, 5.5e-3, 2, 2))
                .packet(new ScriptedPacket(TAG, 12e-3, 3, 3)));
        long origin = (1L << 32) - 800_000;
        int lost = (int) (8e-3 * 61.44e6 / bench.plan.sampling().blockSamples());
        for (int index = 0; bench.read(); index++) {
            if (index != lost) {
                bench.block.describe(
                        origin + bench.block.firstSample(),
                        bench.block.samples(),
                        index == lost + 1,
                        bench.block.epochNanos());
                bench.process(bench.block);
            }
        }
        bench.decoder.flush();
        assertThat(bench.decoded()).containsExactly("00000001/000001", "00000003/000003");
        assertThat(bench.packets.get(1).startSample()).isCloseTo(origin + 12e-3 * 61.44e6, within(60.0));
    }

    @Test
    void aDeadAntennaCostsNoPacket() {
        Bench bench = new Bench(onePacket(Testbed.site()).deadChannel(1).deadChannel(6)).run();
        assertThat(bench.decoded()).hasSize(1);
        assertThat(bench.frames.status().levelDbfs(6)).isEqualTo(SignalStatus.SILENT_DBFS);
    }

    /** With scalar kernels, because the Vector API allocates until the JIT has compiled it. */
    @Test
    void nothingIsAllocatedOnceRunning() {
        Bench bench = new Bench(Bench.testbed(0.04).seed(21), Kernels.scalar());
        PacketCfr reused = new PacketCfr(bench.plan.site(), bench.plan.receiver(), PacketCfr.Detail.EACH_BIT);
        int[] published = {0};
        PacketDecoder decoder = new PacketDecoder(bench.plan, new PacketSink() {
            @Override
            public PacketCfr claim() {
                return reused;
            }

            @Override
            public void publish() {
                published[0]++;
            }
        });
        CarrierStage carrier = new CarrierStage(bench.plan);
        Channeliser channeliser = new Channeliser(bench.plan);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = 0;
        while (bench.read()) {
            boolean warm = published[0] > 0;
            long before = threads.getCurrentThreadAllocatedBytes();
            carrier.process(bench.block, bench.frames);
            channeliser.process(bench.block, bench.frames);
            decoder.accept(bench.frames);
            allocated += warm ? threads.getCurrentThreadAllocatedBytes() - before : 0;
        }
        assertThat(published[0]).isGreaterThan(3);
        assertThat(allocated).isLessThan(1024); // The JVM itself may intern a constant.
    }
}
