package io.scatterloc.receiver.pipeline;

import io.scatterloc.model.result.MissReason;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What came of one or more receivers' captures or archives.
 *
 * @param complete whether it was read to its end
 * @param skewSeconds of each receiver after the first
 */
public record Totals(
        boolean complete,
        double signalSeconds,
        long packets,
        long positions,
        Map<MissReason, Long> missed,
        Map<String, Double> stageCpuSeconds,
        Map<String, Double> skewSeconds) {
    public static Totals of(Pipeline pipeline) {
        return new Totals(
                pipeline.exhausted(), pipeline.signalSeconds(), pipeline.counts(), pipeline.stageCpuSeconds());
    }

    public Totals(boolean complete, double signalSeconds, Counts counts, Map<String, Double> stageCpuSeconds) {
        this(
                complete,
                signalSeconds,
                counts.get(Count.PACKETS),
                counts.get(Count.POSITIONS),
                Stream.of(MissReason.values()).collect(Collectors.toMap(Function.identity(), counts::missed)),
                stageCpuSeconds,
                Map.of());
    }
}
