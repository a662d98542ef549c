package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SceneTest {
    @ParameterizedTest
    @CsvSource({
        "4,4,41,4,256,240e3,10",
        "1,1,16,1,25,1e6,10",
        "8,8,12,8,150,200e3,10",
        "2,3,64,2,1000,80e3,3",
        "3,2,41,4,256,240e3,50",
        "2,2,9,2,64,240e3,0"
    })
    void staysWithin40DbOfAPlainSumOfSinusoids(
            int transmitters, int elements, int tones, int slots, int period, double gridHz, double ppm) {
        Site site = Sites.of(transmitters, elements, tones, slots, period, gridHz);
        Receiver receiver = site.receivers().get(0);
        for (double gainDb : new double[] {-200, 50}) { // the leak alone, then packets that dwarf it
            Scenario scenario = Scenario.builder(site)
                    .seed(period + transmitters)
                    .transmitterPpm(ppm)
                    .packet(new ScriptedPacket(new Point(-4, 2), -0.2e-3, 0xabc, 5, gainDb, 20))
                    .packet(new ScriptedPacket(new Point(-13, 5), 0.71234e-3, 0x123, 9, gainDb, -15))
                    .packet(new ScriptedPacket(new Point(-7, 1), 1.50001e-3, 0x777, 1, gainDb, 3))
                    .build();
            Scene scene =
                    new Scene(scenario, receiver, new Simulation(scenario).links(receiver), new Traffic(scenario));
            PlainSum plain = new PlainSum(scenario);
            RowGrid grid = scene.grid();
            SplittableRandom random = new SplittableRandom(1);
            double[] signal = new double[2];
            double[] error = new double[2];
            for (long row = 0; grid.startSeconds(row) < 3e-3; row++) {
                Row[] bands = {new Row(grid), new Row(grid)};
                scene.addTo(bands[0], bands[1], row);
                int sample = random.nextInt(grid.samples());
                int element = random.nextInt(elements);
                double[][] wanted = plain.at((row * grid.samples() + sample) / grid.rateHz(), element);
                for (int band = 0; band < 2; band++) {
                    int at = sample * elements + element;
                    signal[band] += Math.pow(wanted[band][0], 2) + Math.pow(wanted[band][1], 2);
                    error[band] += Math.pow(bands[band].re[at] - wanted[band][0], 2)
                            + Math.pow(bands[band].im[at] - wanted[band][1], 2);
                }
            }
            assertThat(error[0]).as("carrier").isLessThan(1e-4 * signal[0]);
            // Without a tone in its band, the leak is nothing at all.
            assertThat(error[1]).as("backscatter at %s dB", gainDb).isLessThan(1e-4 * signal[1] + 1e-9);
        }
    }

    @Test
    void bitEdgesFallBetweenTheRightSamples() {
        Site site = Sites.of(1, 1, 1, 1, 25, 1e6); // one tone, so a wrong sign cannot hide
        Scenario scenario = Scenario.builder(site)
                .packet(new ScriptedPacket(new Point(-4, 2), 0.012345e-3, 0xaaa, 0x15, 30, 900))
                .build();
        Receiver receiver = site.receivers().get(0);
        Scene scene = new Scene(scenario, receiver, new Simulation(scenario).links(receiver), new Traffic(scenario));
        PlainSum plain = new PlainSum(scenario);
        RowGrid grid = scene.grid();
        int lit = 0;
        for (long row = 0; grid.startSeconds(row) < 1.5e-3; row++) {
            Row got = new Row(grid);
            scene.addTo(new Row(grid), got, row);
            for (int i = 0; i < grid.samples(); i++) {
                double[] wanted = plain.at((row * grid.samples() + i) / grid.rateHz(), 0)[1];
                double size = Math.hypot(wanted[0], wanted[1]);
                lit += size > 0 ? 1 : 0;
                assertThat(Math.hypot(got.re[i] - wanted[0], got.im[i] - wanted[1]))
                        .isLessThanOrEqualTo(0.05 * size);
            }
        }
        assertThat((double) lit).isCloseTo(44 * 31e-6 / 1.0009 * 25e6, within(1.0));
    }

    /** The air interface, written out for one instant. It shares only the random draws and the room. */
    private static final class PlainSum {
        private final Scenario scenario;
        private final Site site;
        private final Receiver receiver;
        private final List<Emission> packets;
        private final List<Oscillator> clocks = new ArrayList<>();
        private final List<List<FrequencyResponse>> responses = new ArrayList<>();

        PlainSum(Scenario scenario) {
            this.scenario = scenario;
            site = scenario.site();
            receiver = site.receivers().get(0);
            packets = new Traffic(scenario).starting(-1, 1);
            Propagation room = new Propagation(site, scenario.room(), scenario.seed());
            for (Transmitter transmitter : site.transmitters()) {
                Oscillator clock = new Oscillator(scenario, clocks.size());
                List<FrequencyResponse> paths = new ArrayList<>();
                packets.forEach(p -> paths.add(room.backscatter(
                        room.rays(transmitter.position(), p.position(), 0),
                        p.position(),
                        room.rays(p.position(), receiver.position(), 0),
                        receiver,
                        clock.onAir())));
                paths.add(room.atArray(
                        room.rays(transmitter.position(), receiver.position(), 0), receiver, clock.onAir()));
                clocks.add(clock);
                responses.add(paths);
            }
        }

        double[][] at(double t, int m) {
            double[][] bands = new double[2][2];
            double centerHz = site.waveform().centerHz();
            double shiftHz = site.tag().shiftHz();
            double tagLevel = 50
                    * Math.sqrt(Math.pow(10, scenario.snrDb() / 10)
                            * 1800
                            / (site.tag().bitSeconds() * receiver.sampleRateHz()));
            for (int tx = 0; tx < clocks.size(); tx++) {
                Oscillator clock = clocks.get(tx);
                FrequencyResponse direct = responses.get(tx).get(packets.size());
                for (int n = 0; n < site.waveform().subcarriers(); n++) {
                    double hz = (centerHz + site.waveform().toneHz(clock.transmitter, n)) * (1 + clock.clockError)
                            - centerHz;
                    double phase = clock.toneRadians(n, 0) + clock.wanderRadians(t) + 2 * Math.PI * hz * t;
                    add(bands[0], direct, m, n, 900, phase);
                    if (Math.abs(hz - shiftHz) < receiver.sampleRateHz() / 2) {
                        add(bands[1], direct, m, n, 9, phase - 2 * Math.PI * shiftHz * t);
                    }
                    for (int p = 0; p < packets.size(); p++) {
                        Emission packet = packets.get(p);
                        double since = t - packet.startSeconds();
                        double turn = packet.phaseRadians() + 2 * Math.PI * shiftHz * packet.clockError() * since;
                        add(
                                bands[1],
                                responses.get(tx).get(p),
                                m,
                                n,
                                tagLevel * packet.gain() * sign(packet, since),
                                phase + turn);
                    }
                }
            }
            return bands;
        }

        private int sign(Emission packet, double sinceSeconds) {
            byte[] bits = new PacketLayout(site.tag()).encode(packet.id(), packet.payload());
            int bit = (int) Math.floor(
                    sinceSeconds * (1 + packet.clockError()) / site.tag().bitSeconds());
            return bit < 0 || bit >= bits.length ? 0 : 1 - 2 * bits[bit];
        }

        private static void add(double[] sum, FrequencyResponse response, int m, int n, double gain, double radians) {
            sum[0] += gain * (response.re()[m][n] * Math.cos(radians) - response.im()[m][n] * Math.sin(radians));
            sum[1] += gain * (response.re()[m][n] * Math.sin(radians) + response.im()[m][n] * Math.cos(radians));
        }
    }
}
