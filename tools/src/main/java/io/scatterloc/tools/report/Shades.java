package io.scatterloc.tools.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The colours of a {@link FloorMap}: eight bands between seven rising limits. Darker is always worse. */
public record Shades(String label, List<Double> limits, List<String> colours) {
    /** Samples of the viridis scale, which keeps its order in grey and for colour-blind readers. */
    private static final List<String> LIGHT_TO_DARK =
            List.of("#fde725", "#a0da39", "#4ac16d", "#1fa187", "#277f8e", "#365c8d", "#46327e", "#440154");

    public Shades {
        if (limits.size() + 1 != colours.size()) {
            throw new IllegalArgumentException(colours.size() + " bands cannot have the limits " + limits);
        }
    }

    /** For a value that is worse as it rises. */
    public static Shades rising(String label, double... limits) {
        return new Shades(label, Arrays.stream(limits).boxed().toList(), LIGHT_TO_DARK);
    }

    /** For a value that is worse as it falls. */
    public static Shades falling(String label, double... limits) {
        return new Shades(
                label,
                Arrays.stream(limits).boxed().toList(),
                IntStream.rangeClosed(1, LIGHT_TO_DARK.size())
                        .mapToObj(i -> LIGHT_TO_DARK.get(LIGHT_TO_DARK.size() - i))
                        .toList());
    }

    String colour(double value) {
        return colours.get((int) limits.stream().filter(limit -> value >= limit).count());
    }
}
