package io.scatterloc.dsp.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.PaperFormulas.Cell;
import io.scatterloc.dsp.estimate.Scene.Path;
import io.scatterloc.model.site.EstimatorSettings.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PaperAgreementTest {
    private static final double SPACING_WAVELENGTHS = 0.159 * 942.5e6 / 299_792_458.0;

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shortCutsGiveThePrintedFormulasResultsAmongEchoes(int seed) {
        Random random = new Random(7919L * seed);
        List<Path> paths = new ArrayList<>(List.of(new Path(1, 100, random.nextDouble(-1, 1))));
        for (int echo = 0; echo < 12; echo++) {
            paths.add(new Path(random.nextDouble(0.1, 0.6), random.nextDouble(102, 150), random.nextDouble(-1, 1)));
        }
        Scene scene = Scene.testbed(Method.JRAC);
        Snapshots band = scene.fill(0, 40, random, paths).backscatter(0);
        band.setCount(16);
        PaperFormulas paper = new PaperFormulas(band, SPACING_WAVELENGTHS);

        DelayGrid grid = new DelayGrid(PaperFormulas.DELAYS, 41);
        CoherentStatistics channel = new CoherentStatistics(grid, 41, 4, 0);
        assertThat(channel.load(band)).isTrue();
        assertThat(channel.rank()).isEqualTo(paper.rank);

        DelaySpectrum spectrum = new DelaySpectrum(grid, 41, 1201);
        spectrum.evaluate(channel.signalProjector(), 1000, 2201);
        for (int delay = 999; delay <= 2202; delay++) {
            assertThat(spectrum.noiseShare(delay)).isCloseTo(1 / (41 * paper.music[delay]), within(1e-3));
        }

        for (int from = 1000; from <= 2201; from += 7) {
            for (boolean wanted : new boolean[] {true, false}) {
                int plain = IntStream.rangeClosed(from, 2201)
                        .filter(delay -> spectrum.reaches(delay, 0.2) == wanted)
                        .findFirst()
                        .orElse(2202);
                assertThat(spectrum.next(from, 0.2, wanted)).isEqualTo(plain);
            }
        }

        AngleGrid angles = new AngleGrid(PaperFormulas.ANGLES, 4, SPACING_WAVELENGTHS);
        Arrival arrival = new Arrival();
        assertThat(new Srae(0.5, angles).find(channel, spectrum, angles, arrival))
                .isTrue();
        assertThat(new Cell(arrival.delay, arrival.angle)).isEqualTo(paper.srae(0.5));
        assertThat(new Jrac(0.2, 0.6, angles, 99, 1201).find(channel, spectrum, angles, arrival))
                .isTrue();
        Cell expected = paper.jrac(0.2, 0.6);
        // On a slanting ridge, neighbouring cells of the grid can each be a summit.
        assertThat(arrival.delay).isCloseTo(expected.delay(), within(2));
        assertThat(arrival.angle).isCloseTo(expected.angle(), within(1));
    }
}
