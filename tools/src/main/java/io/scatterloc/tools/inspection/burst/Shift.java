package io.scatterloc.tools.inspection.burst;

import io.scatterloc.tools.inspection.capture.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a tag's frequency shift behaved during one burst.
 *
 * @param offsetHz its frequency in the burst's second half, against the receiver's tuning
 * @param settlingHz how far it lay from that in the burst's first tenth
 * @param strayRadians the rms distance of its phase from that of a steady tone, less the share of noise
 * @param linewidthHz of the Lorentzian line that would stray as far as the second half did. One burst gives only its order
 *     of magnitude, and the mean over many is unbiased
 */
public record Shift(double offsetHz, double settlingHz, double strayRadians, double linewidthHz) {
    /** A line through fewer phases says nothing of how they stray from it. */
    private static final int LEAST_PHASES = 4;

    /** The shift's unwrapped phase in one chip. */
    record Phase(double seconds, double radians) {}

    /** Takes at least four phases, in order of time. */
    static Shift of(List<Phase> phases) {
        int count = phases.size();
        List<Phase> early = phases.subList(0, Math.max(LEAST_PHASES, count / 10));
        List<Phase> late = phases.subList(count - Math.max(LEAST_PHASES, count / 2), count);
        double lateSeconds = late.get(late.size() - 1).seconds() - late.get(0).seconds();
        // A line of width Δν is a random walk that gains a variance of 2πΔν·T in the time T. Taking the best straight
        // line out of the walk leaves a fifteenth of that.
        return new Shift(
                hz(late),
                hz(early) - hz(late),
                Math.sqrt(strayVariance(phases)),
                15 * strayVariance(late) / (2 * Math.PI * lateSeconds));
    }

    /** The slope of the least-squares line through the phases. */
    private static double hz(List<Phase> phases) {
        double[] seconds = phases.stream().mapToDouble(Phase::seconds).toArray();
        double[] radians = phases.stream().mapToDouble(Phase::radians).toArray();
        return Numbers.slope(seconds, radians) / (2 * Math.PI);
    }

    /** White noise is independent from chip to chip, so the product of neighbouring residuals leaves it out. */
    private static double strayVariance(List<Phase> phases) {
        double radiansPerSecond = 2 * Math.PI * hz(phases);
        double[] residuals = phases.stream()
                .mapToDouble(each -> each.radians() - radiansPerSecond * each.seconds())
                .toArray();
        double mean = Arrays.stream(residuals).average().orElseThrow();
        return Math.max(
                0,
                IntStream.range(1, residuals.length)
                        .mapToDouble(i -> (residuals[i - 1] - mean) * (residuals[i] - mean))
                        .average()
                        .orElseThrow());
    }
}
