package io.scatterloc.tools.inspection.spectrum;

import io.scatterloc.tools.inspection.capture.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Every channel's spectrum at one moment. Bins run from the lowest frequency up; a full-scale tone has size 1. */
public final class Snapshot {
    /** A line is compared with the bins this far out: a steady tone is 30 dB down there, and a keyed one is not. */
    private static final int NEAR = 3;

    private static final int FAR = 6;
    /** The window's side lobes and a converter's spurs stay under this share of the strongest line. */
    private static final double DYNAMIC_RANGE = 1e-6;

    private final double seconds;
    private final double binHz;
    private final float[][] spectra;

    /** @param spectra real and imaginary parts in turn */
    Snapshot(double seconds, double binHz, float[][] spectra) {
        this.seconds = seconds;
        this.binHz = binHz;
        this.spectra = spectra;
    }

    public double seconds() {
        return seconds;
    }

    public double binHz() {
        return binHz;
    }

    double power(int channel, int bin) {
        float re = spectra[channel][2 * bin];
        float im = spectra[channel][2 * bin + 1];
        return re * re + im * im;
    }

    /** These channels' power in the three bins nearest to a frequency, which hardly depends on where in a bin a tone lies. */
    public double power(List<Integer> channels, double hz) {
        int bins = spectra[0].length / 2;
        long middle = Math.round(hz / binHz) + bins / 2;
        double sum = 0;
        for (int channel : channels) {
            for (long bin = middle - 1; bin <= middle + 1; bin++) {
                sum += power(channel, Math.floorMod(bin, bins));
            }
        }
        return sum;
    }

    /** The peaks of these channels' mean power that stand this many times above their surroundings, from the lowest up. */
    public List<Line> lines(List<Integer> channels, double prominence) {
        int bins = spectra[0].length / 2;
        double[] power = new double[bins];
        for (int channel : channels) {
            Arrays.setAll(power, k -> power[k] + power(channel, k) / channels.size());
        }
        double floor = Numbers.median(IntStream.range(0, 256).mapToDouble(i -> power[i * (bins - 1) / 255]));
        double least = Math.max(
                prominence * floor, DYNAMIC_RANGE * Arrays.stream(power).max().orElseThrow());
        return IntStream.range(FAR, bins - FAR)
                .filter(k -> power[k] > least && isLine(power, k, prominence))
                .mapToObj(k -> line(channels, power, k))
                .toList();
    }

    private static boolean isLine(double[] power, int bin, double prominence) {
        double around = 0;
        for (int d = 1; d <= FAR; d++) {
            if (power[bin - d] >= power[bin] || power[bin + d] > power[bin]) {
                return false;
            }
            around += d < NEAR ? 0 : power[bin - d] + power[bin + d];
        }
        return power[bin] > prominence * around / (2 * (FAR - NEAR + 1)) && power[bin - 1] * power[bin + 1] > 0;
    }

    /** The main lobe is nearly Gaussian, so a parabola through its logarithm finds the top. */
    private Line line(List<Integer> channels, double[] power, int bin) {
        double below = Math.log(power[bin - 1] / power[bin]);
        double above = Math.log(power[bin + 1] / power[bin]);
        double top = bin + (below - above) / (2 * (below + above));
        int sign = bin % 2 == 0 ? 1 : -1; // Moves the origin of time to the window's middle.
        return new Line(
                (top - power.length / 2.0) * binHz,
                power[bin],
                channels.stream()
                        .map(c -> new Complex(sign * spectra[c][2 * bin], sign * spectra[c][2 * bin + 1]))
                        .toList());
    }
}
