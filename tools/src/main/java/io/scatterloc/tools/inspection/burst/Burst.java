package io.scatterloc.tools.inspection.burst;

import io.scatterloc.model.framing.Keying;
import java.util.Comparator;
import java.util.List;

/**
 * One tag's packet, read without knowing its format.
 *
 * @param chips 0 and 1. With BPSK they are the two signs; which is which cannot be known, so the first is 0. With on-off
 *     keying a 0 is silence, so the zeros at a packet's two ends are missing until {@link #padded} adds them
 * @param waveform its size along its own phase, frame by frame with a few chips on each side; a chip is ±1, or 0 and 1
 * @param waveformStartSeconds counted from the burst's start
 */
public record Burst(
        double startSeconds,
        double chipSeconds,
        Keying keying,
        Shift shift,
        String chips,
        List<Double> waveform,
        double waveformStartSeconds,
        double frameSeconds) {
    /** Two bit clocks may lie at the opposite ends of the ±3% that a site file allows. */
    private static final double SAME_CHIP_SHARE = 0.065;

    /** One random packet in 8000 ends with more zeros than this. */
    private static final int MOST_SILENT_CHIPS = 12;

    public double seconds() {
        return chips.length() * chipSeconds;
    }

    /** This burst with so many zeros before it, and as many after it as bring it to that length. */
    public Burst padded(int leadingChips, int length) {
        return new Burst(
                startSeconds - leadingChips * chipSeconds,
                chipSeconds,
                keying,
                shift,
                "0".repeat(leadingChips) + chips + "0".repeat(length - leadingChips - chips.length()),
                waveform,
                waveformStartSeconds + leadingChips * chipSeconds,
                frameSeconds);
    }

    /**
     * The largest set that agree in keying, chip length and number of chips. The others were cut short, or are something
     * else. Bursts that are keyed on and off are padded to the length of the longest.
     */
    public static List<Burst> alike(List<Burst> bursts) {
        return bursts.stream()
                .map(one -> bursts.stream()
                        .filter(one::sharesFormat)
                        .map(other -> other.padded(0, one.chips.length()))
                        .toList())
                .max(Comparator.<List<Burst>>comparingInt(List::size)
                        .thenComparingDouble(set -> set.get(0).seconds()))
                .orElse(List.of());
    }

    /** The bursts, each in its padded form if it has one among these. */
    public static List<Burst> replaced(List<Burst> bursts, List<Burst> padded) {
        return bursts.stream()
                .map(one -> padded.stream()
                        .filter(each -> each.shift.equals(one.shift))
                        .findFirst()
                        .orElse(one))
                .toList();
    }

    /** Whether the other burst can be a packet of this one's format. */
    private boolean sharesFormat(Burst other) {
        int missing = chips.length() - other.chips.length();
        return other.keying == keying
                && missing >= 0
                && missing <= (keying == Keying.OOK ? MOST_SILENT_CHIPS : 0)
                && Math.abs(other.chipSeconds / chipSeconds - 1) < SAME_CHIP_SHARE;
    }
}
