package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Writes each report into the files of packets, measurements and positions. */
final class LineFiles implements Output {
    private static final String PACKETS = "packets.jsonl";
    private static final String MEASUREMENTS = "measurements.jsonl";
    private static final String POSITIONS = "positions.jsonl";
    static final List<String> NAMES = List.of(PACKETS, MEASUREMENTS, POSITIONS);

    private static final int BATCH_CHARS = 1 << 16;

    private final LineFile packets;
    private final LineFile measurements;
    private final LineFile positions;

    LineFiles(Path folder) throws IOException {
        packets = new LineFile(folder.resolve(PACKETS));
        measurements = new LineFile(folder.resolve(MEASUREMENTS));
        positions = new LineFile(folder.resolve(POSITIONS));
    }

    @Override
    public void write(Report report) throws IOException {
        Observation seen = report.observation();
        packets.add(LineFormat.packet(seen));
        for (Link link : seen.links()) {
            measurements.add(LineFormat.measurement(seen, link));
        }
        report.fix().ifPresent(fix -> positions.add(LineFormat.position(seen, fix)));
        if (packets.pendingChars() > BATCH_CHARS) {
            flush();
        }
    }

    /** Every file is tried, whatever befalls the others, so that none hoards lines. */
    @Override
    public void flush() throws IOException {
        IOException failure = null;
        for (LineFile file : List.of(positions, packets, measurements)) {
            try {
                file.flush();
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void close() throws IOException {
        try (packets;
                measurements;
                positions) {
            flush();
        }
    }
}
