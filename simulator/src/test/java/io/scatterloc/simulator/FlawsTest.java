package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measures each flaw in the samples, as an instrument would. */
class FlawsTest {
    /** One tone at −1 MHz, and 44 bits of 31 µs. */
    private static final Site ONE_TONE = Sites.of(1, 1, 1, 1, 25, 1e6);

    private static final ScriptedPacket LOUD = new ScriptedPacket(new Point(-4, 2), 0, 0xa6c, 0x15, 60, 0);
    private static final byte[] BITS = new PacketLayout(ONE_TONE.tag()).encode(LOUD.id(), LOUD.payload());

    private static Scenario.Builder quiet(Site site) {
        return Scenario.builder(site)
                .room(Room.FREE)
                .transmitterPpm(0)
                .transmitterLinewidthHz(0)
                .tags(0)
                .seconds(1.5e-3);
    }

    /** The backscattered tone in the middle half of a bit. */
    private static double[] bit(Recording recording, int bit, double bitSeconds) {
        return recording.tone(0, -1e6, (bit + 0.25) * bitSeconds, (bit + 0.75) * bitSeconds);
    }

    private static double radiansBetween(double[] from, double[] to) {
        return Math.atan2(to[1] * from[0] - to[0] * from[1], to[0] * from[0] + to[1] * from[1]);
    }

    @Test
    void anOnOffTagIsSilentDuringAZeroAndKeepsItsPhase() throws IOException {
        Site site = ONE_TONE.withKeying(Keying.OOK);
        Recording recording = Recording.of(quiet(site).packet(LOUD));
        double[] on = bit(recording, 0, 31e-6);
        assertThat(Math.hypot(on[0], on[1])).isGreaterThan(1000);
        for (int i = 0; i < BITS.length; i++) {
            assertThat(bit(recording, i, 31e-6))
                    .containsExactly(new double[] {BITS[i] * on[0], BITS[i] * on[1]}, within(10.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"20000,0", "-20000,0", "0,20", "10000,-50"})
    void theBitsKeepTheirOwnClockWhileTheShiftSettles(double bitPpm, double chirpPpm) throws IOException {
        Recording recording =
                Recording.of(quiet(ONE_TONE).packet(LOUD.withBitPpm(bitPpm).withChirpPpm(chirpPpm)));
        double bitSeconds = 31e-6 / (1 + bitPpm * 1e-6);
        double[] first = bit(recording, 0, bitSeconds);
        double chirpHz = chirpPpm * 1e-6 * ONE_TONE.tag().shiftHz();
        for (int i = 1; i < BITS.length; i++) {
            double decay = Math.exp(-0.5 * bitSeconds / 1e-3) - Math.exp(-(i + 0.5) * bitSeconds / 1e-3);
            double expected = 2 * Math.PI * chirpHz * 1e-3 * decay + Math.PI * (BITS[i] ^ BITS[0]);
            double measured = radiansBetween(first, bit(recording, i, bitSeconds));
            assertThat(Math.IEEEremainder(measured - expected, 2 * Math.PI)).isCloseTo(0, within(0.02));
        }
    }

    @Test
    void aLinewidthSpreadsThePhaseAsAWienerProcess() throws IOException {
        double squares = 0;
        int trials = 200;
        for (int seed = 0; seed < trials; seed++) {
            Recording recording =
                    Recording.of(quiet(ONE_TONE).seed(seed).tagLinewidthHz(30).packet(LOUD));
            double radians = radiansBetween(bit(recording, 0, 31e-6), bit(recording, 40, 31e-6));
            squares += Math.pow(Math.IEEEremainder(radians, Math.PI), 2);
        }
        // The variance of 200 draws has a standard error of 10%.
        assertThat(squares / trials).isCloseTo(2 * Math.PI * 30 * 40 * 31e-6, withinPercentage(30));
    }

    @Test
    void eachTagHasItsOwnBitRateAndNoPacketIsMissed() {
        Simulation simulation = new Simulation(
                Scenario.builder(Testbed.site()).tags(300).bitPpm(20_000).build());
        DoubleSummaryStatistics lengths = simulation.packets(0, 0.6).stream()
                .mapToDouble(packet -> 4.8e-3 / (packet.endSeconds() - packet.startSeconds()))
                .summaryStatistics();
        assertThat(lengths.getMin()).isBetween(0.9799, 0.981);
        assertThat(lengths.getMax()).isBetween(1.019, 1.0201);
        assertThat(IntStream.range(0, 60)
                        .mapToObj(i -> simulation.packets(i / 100.0, (i + 1) / 100.0))
                        .flatMap(list -> list.stream()))
                .containsExactlyElementsOf(simulation.packets(0, 0.6));
    }

    /** The comb's offset is −1 MHz, and its tones lie at −5, −3, −1 and 1 MHz. */
    @ParameterizedTest
    @CsvSource({"false,5e6,0", "true,3e6,-1e6"})
    void theImageAndTheLeakLieAboutTheTunedFrequency(boolean tuned, double imageHz, double leakHz) throws IOException {
        Scenario.Builder builder =
                quiet(Sites.of(1, 1, 4, 2, 25, 1e6)).seconds(4e-3).tunedToComb(tuned);
        Recording ideal = Recording.of(builder);
        Recording flawed = Recording.of(builder.transmitterImageDb(-20));
        double tonePower = ideal.tonePower(1, -5e6, 0, 4e-3);
        assertThat(addedPower(ideal, flawed, imageHz)).isCloseTo(0.01 * tonePower, withinPercentage(2));
        // The leak has twice the amplitude of an image tone, and on a tuned transmitter one of those shares its place.
        assertThat(Math.sqrt(addedPower(ideal, flawed, leakHz) / tonePower))
                .isCloseTo(0.2, within(tuned ? 0.101 : 0.002));
        assertThat(addedPower(ideal, flawed, tuned ? 5e6 : -5e6)).isLessThan(1e-6 * tonePower);
        assertThat(addedPower(ideal, flawed, tuned ? 0 : 7e6)).isLessThan(1e-6 * tonePower);
    }

    private static double addedPower(Recording before, Recording after, double hz) {
        double[] a = before.tone(1, hz, 0, 4e-3);
        double[] b = after.tone(1, hz, 0, 4e-3);
        return Math.pow(b[0] - a[0], 2) + Math.pow(b[1] - a[1], 2);
    }

    @Test
    void impossibleFlawsAreNamed() {
        assertThatThrownBy(quiet(ONE_TONE).bitPpm(-1).tagLinewidthHz(Double.NaN).transmitterImageDb(35)::build)
                .hasMessageContainingAll("bit rate", "linewidth", "such as -35");
    }
}
