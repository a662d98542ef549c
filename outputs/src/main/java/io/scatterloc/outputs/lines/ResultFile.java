package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * One kind of line file.
 *
 * @param name as in the site file, and the file's name up to its suffix
 * @param lines what a report adds to it: any number of whole lines
 */
record ResultFile(String name, Function<Report, List<String>> lines) {
    /** The kinds in order of importance, which is the order in which they are written to a nearly full disk. */
    static final List<ResultFile> ALL = List.of(
            new ResultFile("positions", report -> positions(report, report.fix(), report.pooled())),
            new ResultFile("tracks", report -> positions(report, report.track(), 0)),
            new ResultFile("packets", ResultFile::packets),
            new ResultFile("measurements", ResultFile::measurements));

    String fileName(boolean compressed) {
        return name + (compressed ? ".jsonl.gz" : ".jsonl");
    }

    private static List<String> positions(Report report, Optional<Fix> position, int pooled) {
        return position.map(fix -> List.of(LineFormat.position(report.observation(), fix, pooled, report.values())))
                .orElse(List.of());
    }

    private static List<String> packets(Report report) {
        List<String> lines = new ArrayList<>(report.views().size());
        for (Observation seen : report.views()) {
            lines.add(LineFormat.packet(seen, report.observation().packet(), report.values()));
        }
        return lines;
    }

    private static List<String> measurements(Report report) {
        String packet = report.observation().packet();
        List<String> lines = new ArrayList<>();
        for (Observation seen : report.views()) {
            seen.links().forEach(link -> lines.add(LineFormat.measurement(seen, packet, link)));
        }
        return lines;
    }
}
