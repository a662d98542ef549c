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
 */
public record Summary(
        boolean complete,
        double signalSeconds,
        double wallSeconds,
        double cpuSeconds,
        long packets,
        long positions,
        Map<MissReason, Long> positionsMissed,
        Map<String, Double> stageCpuSeconds) {

    String toJson() {
        String stages = stageCpuSeconds.entrySet().stream()
                .map(stage -> '"' + stage.getKey() + "\": " + LineFormat.decimal(stage.getValue(), 3))
                .collect(Collectors.joining(", ", "{", "}"));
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
                + ",\n  \"stage_cpu_seconds\": " + stages
                + "\n}\n";
    }
}
