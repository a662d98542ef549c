package io.scatterloc.dsp.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.PaperFormulas.Cell;
import io.scatterloc.dsp.estimate.PathEstimator.Mode;
import io.scatterloc.dsp.estimate.Scene.Path;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.EstimatorSettings.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimators against plain transcriptions of the paper's formulas, on one random channel a seed. */
@ParameterizedClass
@ValueSource(ints = {1, 2, 3, 4, 5, 6})
class PrintedFormulasTest {
    private static final int TONES = 12;
    private static final double SPACING_WAVELENGTHS = 0.13 * 942.5e6 / 299_792_458.0;
    private static final Aperture APERTURE = new Aperture(TONES, 960e3, Aperture.line(3, 0.13), 897.5e6, 942.5e6);

    private final Random random;
    private final Scene scene = new Scene(EstimatorSettings.DEFAULT, TONES, 3, 0.13);
    private final AngleGrid angles = new AngleGrid(PaperFormulas.ANGLES, 3, SPACING_WAVELENGTHS);
    private final Snapshots band;
    private final PaperFormulas paper;

    PrintedFormulasTest(int seed) {
        random = new Random(7919L * seed);
        List<Path> paths = new ArrayList<>(List.of(new Path(1, 100, random.nextDouble(-0.4, 0.4))));
        for (int echo = 0; echo < 4; echo++) {
            paths.add(new Path(random.nextDouble(0.3, 1.1), random.nextDouble(110, 220), random.nextDouble(-0.4, 0.4)));
        }
        band = scene.fill(0, 25, random, paths).backscatter(0);
        band.setCount(seed % 2 == 0 ? 8 : 48); // fewer and more than 2D MUSIC's dimensions
        paper = new PaperFormulas(band, SPACING_WAVELENGTHS);
    }

    @Test
    void asPublishedEachMethodPicksThePrintedCell() {
        assertThat(printed(Method.FFT2D)).isEqualTo(paper.fft2d(0.5));
        assertThat(printed(Method.MUSIC2D)).isEqualTo(paper.music2d(0.5));
        assertThat(printed(Method.SRAE)).isEqualTo(paper.srae(0.5));
        assertThat(printed(Method.JRAC)).isEqualTo(paper.jrac(0.2, 0.6));
        assertThat(printed(Method.IR_FIRST)).isEqualTo(paper.irFirst(0.5));
    }

    @Test
    void theFastBeamformersPickThePrintedPeak() {
        assertThat(delayM(Method.FFT2D, Mode.COHERENT)).isCloseTo(metres(paper.fft2d(0.5)), within(0.16));
        assertThat(delayM(Method.IR_FIRST, Mode.COHERENT)).isCloseTo(metres(paper.irFirst(0.5)), within(0.08));
    }

    @Test
    void smoothingPartsCoherentPathsWithinAResolutionCell() {
        scene.fill(0, 40, random, List.of(new Path(0.6, 100, 0.1), new Path(1, 118, 0.3)));
        assertThat(delayM(Method.MUSIC2D, Mode.COHERENT)).isCloseTo(100, within(0.5));
    }

    @Test
    void snapshotsOfAnyPhaseGiveWhatCoherentOnesDo() {
        List<Double> coherent = new ArrayList<>();
        for (Method method : Method.values()) {
            coherent.add(delayM(method, Mode.COHERENT));
        }
        for (float[] row : band.rows()) {
            double phase = random.nextDouble(2 * Math.PI);
            for (int i = 0, j = band.width(); j < row.length; i++, j++) {
                double re = row[i];
                row[i] = (float) (re * Math.cos(phase) - row[j] * Math.sin(phase));
                row[j] = (float) (re * Math.sin(phase) + row[j] * Math.cos(phase));
            }
        }
        for (Method method : Method.values()) {
            assertThat(delayM(method, Mode.INCOHERENT)).as("%s", method).isCloseTo(coherent.remove(0), within(0.08));
        }
    }

    private Cell printed(Method method) {
        Arrival arrival = new Arrival();
        PrintedSearch search = new PrintedSearch(EstimatorSettings.DEFAULT.withMethod(method), TONES, 3);
        assertThat(search.find(Responses.of(band), 0, 0, angles, arrival)).isTrue();
        return new Cell(arrival.delay, arrival.angle);
    }

    private double delayM(Method method, Mode mode) {
        PathEstimator paths = new PathEstimator(
                APERTURE, EstimatorSettings.DEFAULT.withMethod(method), mode, Double.POSITIVE_INFINITY);
        assertThat(paths.measure(band)).isTrue();
        return paths.delayM();
    }

    private double metres(Cell cell) {
        return cell.delay() * scene.site.waveform().unambiguousRangeM() / PaperFormulas.DELAYS;
    }
}
