package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.MissReason;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The totals of one offline run.
 *
 * @param complete false if the run was stopped before the end of its input
 * @param wallSeconds since the JVM started
 * @param cpuSeconds of the whole process
 * @param skewSeconds how far each further receiver's clock was ahead of the first's; empty with one receiver
 */
public record Summary(
        boolean complete,
        double signalSeconds,
        double wallSeconds,
        double cpuSeconds,
        long packets,
        long positions,
        Map<MissReason, Long> positionsMissed,
        Map<String, Double> stageCpuSeconds,
        Map<String, Double> skewSeconds) {

    private static String object(Map<String, Double> values, int places) {
        return values.entrySet().stream()
                .map(each -> '"' + each.getKey() + "\": " + LineFormat.decimal(each.getValue(), places))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    String toJson() {
        String missed = Stream.of(MissReason.values())
                .map(reason -> '"' + reason.label() + "\": " + positionsMissed.getOrDefault(reason, 0L))
                .collect(Collectors.joining(", ", "{", "}"));
        return "{\n  \"v\": " + LineFormat.VERSION
                + ",\n  \"complete\": " + complete
                + ",\n  \"signal_seconds\": " + LineFormat.decimal(signalSeconds, 7)
                + ",\n  \"wall_seconds\": " + LineFormat.decimal(wallSeconds, 3)
                + ",\n  \"cpu_seconds\": " + LineFormat.decimal(cpuSeconds, 3)
                + ",\n  \"packets\": " + packets
                + ",\n  \"positions\": " + positions
                + ",\n  \"positions_missed\": " + missed
                + ",\n  \"stage_cpu_seconds\": " + object(stageCpuSeconds, 3)
                + (skewSeconds.isEmpty() ? "" : ",\n  \"skew_seconds\": " + object(skewSeconds, 6))
                + "\n}\n";
    }
}
