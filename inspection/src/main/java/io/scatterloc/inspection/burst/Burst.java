package io.scatterloc.inspection.burst;

import java.util.Comparator;
import java.util.List;

/**
 * One tag's packet, read without knowing its format.
 *
 * @param offsetHz of the tag's shift, against the receiver's tuning
 * @param chips 0 and 1 for the two signs. Which is which cannot be known, so the first is 0
 * @param waveform its size along its own phase, frame by frame with a few chips on each side; a chip is ±1
 * @param waveformStartSeconds counted from the burst's start
 */
public record Burst(
        double startSeconds,
        double chipSeconds,
        double offsetHz,
        String chips,
        List<Double> waveform,
        double waveformStartSeconds,
        double frameSeconds) {
    public double seconds() {
        return chips.length() * chipSeconds;
    }

    /** The largest set that agree in chip length and number. The others were cut short, or are something else. */
    public static List<Burst> alike(List<Burst> bursts) {
        return bursts.stream()
                .map(one -> bursts.stream()
                        .filter(other -> other.chips.length() == one.chips.length()
                                && Math.abs(other.chipSeconds / one.chipSeconds - 1) < 0.01)
                        .toList())
                .max(Comparator.<List<Burst>>comparingInt(List::size)
                        .thenComparingDouble(set -> set.get(0).seconds()))
                .orElse(List.of());
    }
}
