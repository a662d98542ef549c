package io.scatterloc.simulator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * One transmitter's tones after one channel, as a row that is added again and again.
 *
 * <p>A frequency offset that all tones share turns each row alike, so it is built into the row, and from row to row it
 * is one complex factor. What remains is the slide of the symbol timing, at most a few hundred hertz. The row is exact,
 * by inverse FFT, at <i>knots</i>; between two it moves along the straight line in a few <i>steps</i>.
 */
final class Comb {
    /** How far the outermost tone may slide in a step. Its error is then 41 dB under it, and the others' less. */
    private static final double STEP_RADIANS = 0.03;

    private static final int STEPS_PER_KNOT = 6;
    private static final int MOST_ROWS_PER_STEP = 1 << 16;

    private final RowGrid grid;
    private final Oscillator oscillator;
    private final FloatFFT_1D fft;
    private final int rowsPerStep;
    private final float[] spectrum;
    private final float[] offsetPhasors;
    private final double[] tones;
    private final Row current;
    private Row before;
    private Row after;
    private FrequencyResponse response;
    private long knot;
    private long step;

    Comb(RowGrid grid, Oscillator oscillator, FloatFFT_1D fft) {
        this.grid = grid;
        this.oscillator = oscillator;
        this.fft = fft;
        double edgeHz = IntStream.range(0, oscillator.tones())
                .mapToDouble(n -> Math.abs(oscillator.toneHz(n)))
                .max()
                .orElseThrow();
        double rowRadians = 2 * Math.PI * edgeHz * Math.abs(oscillator.clockError) * grid.rowSeconds();
        rowsPerStep = (int) Math.max(1, Math.min(MOST_ROWS_PER_STEP, STEP_RADIANS / rowRadians));
        spectrum = new float[2 * grid.samples()];
        offsetPhasors = new float[2 * grid.samples()];
        tones = new double[2 * oscillator.tones()];
        current = new Row(grid);
        before = new Row(grid);
        after = new Row(grid);
        response = new FrequencyResponse(grid.elements(), oscillator.tones());
    }

    /** Takes a new channel, which also moves every tone by {@code offsetHz}. */
    void tune(FrequencyResponse channel, double offsetHz) {
        response = channel;
        knot = Long.MIN_VALUE;
        step = Long.MIN_VALUE;
        for (int i = 0; i < grid.samples(); i++) {
            double radians = Oscillator.radians(oscillator.carrierOffsetHz() + offsetHz, i / grid.rateHz());
            offsetPhasors[2 * i] = (float) Math.cos(radians);
            offsetPhasors[2 * i + 1] = (float) Math.sin(radians);
        }
    }

    /** Adds a row's samples [from, to), times a factor that holds the phase of the offset at the row's start. */
    void addTo(Row sum, long row, double byRe, double byIm, int from, int to) {
        if (row / rowsPerStep != step) {
            moveTo(row / rowsPerStep);
        }
        double re = byRe * oscillator.phaseRe() - byIm * oscillator.phaseIm();
        double im = byRe * oscillator.phaseIm() + byIm * oscillator.phaseRe();
        sum.add(current, re, im, from, to);
    }

    private void moveTo(long newStep) {
        step = newStep;
        long newKnot = step / STEPS_PER_KNOT;
        if (newKnot != knot) {
            if (newKnot != knot + 1) {
                synthesise(newKnot, after);
            }
            Row spare = before;
            before = after;
            after = spare;
            synthesise(newKnot + 1, after);
            knot = newKnot;
        }
        current.blend(before, after, (step % STEPS_PER_KNOT + 0.5f) / STEPS_PER_KNOT);
    }

    private void synthesise(long atKnot, Row out) {
        double seconds = grid.startSeconds(atKnot * STEPS_PER_KNOT * rowsPerStep);
        for (int n = 0; n < oscillator.tones(); n++) {
            double radians = oscillator.toneRadians(n, seconds);
            tones[2 * n] = oscillator.amplitude(n) * Math.cos(radians);
            tones[2 * n + 1] = oscillator.amplitude(n) * Math.sin(radians);
        }
        for (int m = 0; m < grid.elements(); m++) {
            double[] re = response.re()[m];
            double[] im = response.im()[m];
            Arrays.fill(spectrum, 0);
            for (int n = 0; n < re.length; n++) {
                int bin = grid.bin(oscillator.toneHz(n));
                spectrum[2 * bin] += (float) (re[n] * tones[2 * n] - im[n] * tones[2 * n + 1]);
                spectrum[2 * bin + 1] += (float) (re[n] * tones[2 * n + 1] + im[n] * tones[2 * n]);
            }
            fft.complexInverse(spectrum, false);
            for (int i = 0, at = m; i < spectrum.length; i += 2, at += grid.elements()) {
                out.re[at] = spectrum[i] * offsetPhasors[i] - spectrum[i + 1] * offsetPhasors[i + 1];
                out.im[at] = spectrum[i] * offsetPhasors[i + 1] + spectrum[i + 1] * offsetPhasors[i];
            }
        }
    }
}
