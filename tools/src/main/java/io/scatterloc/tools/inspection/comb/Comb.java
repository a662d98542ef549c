package io.scatterloc.tools.inspection.comb;

import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.spectrum.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One transmitter as it was seen, with its clock's error in its frequencies.
 *
 * @param tones from the lowest seen to the highest, each with a value for every antenna; empty where none was seen
 * @param seenSeconds the times of the snapshots that held it
 */
public record Comb(double lowestHz, double spacingHz, List<List<Complex>> tones, List<Double> seenSeconds) {
    public double highestHz() {
        return lowestHz + (tones.size() - 1) * spacingHz;
    }

    public boolean has(int tone) {
        return tone >= 0 && tone < tones.size() && !tones.get(tone).isEmpty();
    }

    /** Against a full-scale tone, averaged over the antennas. */
    public double power(int tone) {
        return has(tone) ? product(tone, tone).re() / tones.get(tone).size() : 0;
    }

    public double typicalPower() {
        return Numbers.median(IntStream.range(0, tones.size()).filter(this::has).mapToDouble(this::power));
    }

    /** Σ conj(x[from]) · x[to] over the antennas. */
    Complex product(int from, int to) {
        return has(from) && has(to) ? Complex.dot(tones.get(from), tones.get(to)) : Complex.ZERO;
    }

    /** What was sent, if the samples are I − jQ. */
    public Comb mirrored() {
        List<List<Complex>> turned = new ArrayList<>();
        tones.forEach(
                tone -> turned.add(0, tone.stream().map(Complex::conjugate).toList()));
        return new Comb(-highestHz(), spacingHz, turned, seenSeconds);
    }

    /**
     * From 0 to 1: with the right pilots removed, neighbouring tones differ by little more than one common phase step.
     * It is |Σ conj(h[n]) · h[n + 1]| / Σ |h[n]| · |h[n + 1]|, where h is a tone turned back by its pilot's phase.
     *
     * @param first which of the pilots the lowest tone seen has
     */
    public double fit(List<Complex> pilots, int first) {
        Complex sum = Complex.ZERO;
        double size = 0;
        for (int n = 0; n + 1 < tones.size(); n++) {
            size += Math.sqrt(product(n, n).re() * product(n + 1, n + 1).re());
            if (first + n >= 0 && first + n + 1 < pilots.size()) {
                Complex step = pilots.get(first + n).conjugate().times(pilots.get(first + n + 1));
                sum = step.power() == 0 ? sum : sum.plus(product(n, n + 1).times(Complex.unit(-step.radians())));
            }
        }
        return size == 0 ? 0 : Math.sqrt(sum.power()) / size;
    }
}
