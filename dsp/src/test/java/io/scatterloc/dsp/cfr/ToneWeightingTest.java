package io.scatterloc.dsp.cfr;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Transmitter.Pilot;
import io.scatterloc.model.site.Waveform;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToneWeightingTest {
    private static final int TONES = 51;
    private static final int TRIALS = 400;
    private static final double SLOPE_RADIANS = 0.4;

    /** Each trial has Rayleigh pilots of its own, and dividing by those has no finite variance. Above 25 dB the filter trusts weak tones more, since late echoes may then exceed the noise. */
    @ParameterizedTest
    @CsvSource({"10, 2", "20, 2", "30, 3"})
    void anUnweightedFitOfTheDelayComesNearTheCramerRaoBound(double snrDb, double mostExcessDb) {
        Random random = new Random(3);
        double noisePower = Math.pow(10, -snrDb / 10);
        double excess = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            List<Pilot> table = Stream.generate(() -> new Pilot(random.nextGaussian(), random.nextGaussian()))
                    .limit(TONES)
                    .toList();
            Pilots pilots = new Pilots(
                    new Waveform(897.5e6, TONES, 768e3), new Transmitter("tx", new Point(0, 0), 0, 0, table, 0));
            double step = SLOPE_RADIANS + 0.6 * (random.nextDouble() - 0.5);
            Snapshots band = new Snapshots(1, TONES, 1);
            float[] row = band.row(0);
            double rms = Math.sqrt(noisePower / 2);
            for (int n = 0; n < TONES; n++) {
                row[n] = (float) (pilots.amplitude(n) * Math.cos(n * step) + rms * random.nextGaussian());
                row[TONES + n] = (float) (pilots.amplitude(n) * Math.sin(n * step) + rms * random.nextGaussian());
            }
            band.setPooled(100, 100 * noisePower);
            new ToneWeighting(pilots, TONES, 1, 0.3, SLOPE_RADIANS).apply(band, new boolean[TONES]);
            excess += Math.pow(stepError(row, step), 2) / bound(pilots, noisePower) / TRIALS;
        }
        assertThat(10 * Math.log10(excess)).isLessThan(mostExcessDb);
    }

    /** The least-squares slope of the phase that is left, with all tones alike. */
    private static double stepError(float[] row, double step) {
        double moment = 0;
        double levers = 0;
        for (int n = 0; n < TONES; n++) {
            double lever = n - (TONES - 1) / 2.0;
            moment += lever * (row[TONES + n] * Math.cos(n * step) - row[n] * Math.sin(n * step));
            levers += lever * lever;
        }
        return moment / levers;
    }

    private static double bound(Pilots pilots, double noisePower) {
        double centre = IntStream.range(0, TONES)
                        .mapToDouble(n -> n * Math.pow(pilots.amplitude(n), 2))
                        .sum()
                / TONES;
        return noisePower
                / (2
                        * IntStream.range(0, TONES)
                                .mapToDouble(n -> Math.pow((n - centre) * pilots.amplitude(n), 2))
                                .sum());
    }
}
