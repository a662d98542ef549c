package io.scatterloc.tools.inspection.comb;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.spectrum.Complex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Which pilots a comb carries. */
public final class PilotGuess {
    /** The right pilots fit to about 0.9 in a hall, and wrong ones to about 1 / √tones. */
    public static final double GOOD_FIT = 0.65;

    /** The mean of the phase steps' M-th powers reaches this if they lie on M points. */
    private static final double ON_POINTS = 0.5;

    private PilotGuess() {}

    public static List<Complex> of(Waveform waveform, Transmitter transmitter) {
        Pilots pilots = new Pilots(waveform, transmitter);
        return IntStream.range(0, waveform.subcarriers())
                .mapToObj(n -> new Complex(pilots.re(n), pilots.im(n)))
                .toList();
    }

    /** The transmitter with the Zadoff-Chu root that fits the comb, or else with a table measured from it. */
    public static Transmitter measure(Waveform waveform, Transmitter like, Comb comb, int first) {
        ToDoubleFunction<Transmitter> fit = each -> comb.fit(of(waveform, each), first);
        Transmitter best = IntStream.range(0, waveform.subcarriers())
                .mapToObj(root -> like.withPilots(root, List.of()))
                .max(Comparator.comparingDouble(fit))
                .orElseThrow();
        if (fit.applyAsDouble(best) > GOOD_FIT) {
            return best;
        }
        List<Complex> phases = table(comb);
        return like.withPilots(
                0,
                IntStream.range(0, waveform.subcarriers())
                        .mapToObj(n -> comb.has(n - first) ? phases.get(n - first) : Complex.ZERO)
                        .map(value -> new Transmitter.Pilot(
                                Math.round(100 * value.re()) / 100.0, Math.round(100 * value.im()) / 100.0))
                        .toList());
    }

    /** The tones' phases as they arrive, the room's share included. */
    static List<Complex> phases(Comb comb) {
        return accumulate(comb, 0, 0);
    }

    /** If the steps lie on two or four points after one common turn, rounding to those takes the room out. */
    private static List<Complex> table(Comb comb) {
        for (int points : new int[] {2, 4}) {
            List<Complex> powers = IntStream.range(1, comb.tones().size())
                    .filter(n -> comb.has(n - 1) && comb.has(n))
                    .mapToObj(n -> Complex.unit(points * comb.product(n - 1, n).radians()))
                    .toList();
            Complex sum = powers.stream().reduce(Complex.ZERO, Complex::plus);
            if (Math.sqrt(sum.power()) > ON_POINTS * powers.size()) {
                return accumulate(comb, sum.radians() / points, 2 * Math.PI / points);
            }
        }
        return phases(comb);
    }

    private static List<Complex> accumulate(Comb comb, double slopeRadians, double gridRadians) {
        List<Complex> phases = new ArrayList<>();
        double radians = 0;
        int last = 0;
        for (int n = 0; n < comb.tones().size(); n++) {
            if (comb.has(n)) {
                double step = comb.product(last, n).radians() - (n - last) * slopeRadians;
                radians += gridRadians == 0 ? step : gridRadians * Math.rint(step / gridRadians);
                last = n;
            }
            phases.add(comb.has(n) ? Complex.unit(radians) : Complex.ZERO);
        }
        return phases;
    }
}
