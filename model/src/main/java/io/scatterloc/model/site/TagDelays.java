package io.scatterloc.model.site;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How long a signal spends inside a tag, which would otherwise count as range.
 *
 * @param ownNanos the tags that differ from the usual, by id
 */
public record TagDelays(double usualNanos, Map<String, Double> ownNanos) {
    public static final TagDelays NONE = new TagDelays(0, Map.of());

    private static final double M_PER_NANO = Waveform.SPEED_OF_LIGHT_M_PER_S / 1e9;

    public TagDelays {
        ownNanos = Collections.unmodifiableMap(new LinkedHashMap<>(ownNanos));
    }

    /** One tag's delay as a length of path. */
    public double lengthM(String tag) {
        return M_PER_NANO * ownNanos.getOrDefault(tag, usualNanos);
    }

    /** Summarises, as lengths of path, every delay that a tag can have. */
    public DoubleSummaryStatistics lengthsM() {
        DoubleSummaryStatistics lengths =
                ownNanos.keySet().stream().mapToDouble(this::lengthM).summaryStatistics();
        lengths.accept(M_PER_NANO * usualNanos);
        return lengths;
    }
}
