package io.scatterloc.cli;

import io.scatterloc.model.BadInputException;
import io.scatterloc.outputs.history.HeatMap;
import io.scatterloc.outputs.history.HistoryReader;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = "Print stored positions, dwell times or a heat map as CSV, whether or not the daemon runs.")
@SuppressWarnings("NullAway.Init") // picocli sets the required option
final class ExportCommand extends Subcommand {
    private static final Pattern TAG = Pattern.compile("[0-9a-fA-F]{1,128}");

    @Option(names = "--data-dir", required = true, paramLabel = "DIR", description = "The folder of history.db.")
    private Path dataDir;

    @Option(names = "--tag", paramLabel = "ID", description = "One tag's id, in hex. Default: all tags.")
    private @Nullable String tag;

    @Option(names = "--from", paramLabel = "TIME", description = "The first time, like 2026-03-01T08:00:00Z.")
    private @Nullable Instant from;

    @Option(names = "--to", paramLabel = "TIME", description = "The last time, which is included.")
    private @Nullable Instant to;

    @Option(names = "--dwell", description = "Print the time that each tag spent in each zone.")
    private boolean dwell;

    @Option(names = "--zone", paramLabel = "ID", description = "With --dwell: one zone's id. Default: all zones.")
    private @Nullable String zone;

    @Option(names = "--heatmap", description = "Print the time that tags spent in each cell of the floor.")
    private boolean heatMap;

    @Option(names = "--cell-m", paramLabel = "METRES", description = "With --heatmap: a cell's width. Default: 0.5.")
    private @Nullable Double cellM;

    @Option(names = "--out", paramLabel = "FILE", description = "Default: standard output.")
    private @Nullable Path out;

    @Option(names = "--overwrite", description = "Replace that file if it exists.")
    private boolean overwrite;

    private interface Table {
        void writeTo(Writer csv) throws IOException;
    }

    @Override
    public Integer call() throws IOException {
        Instant first = from == null ? Instant.MIN : from;
        Instant last = to == null ? Instant.MAX : to;
        if (first.isAfter(last)) {
            throw new BadInputException("--from is after --to; swap them");
        }
        if (tag != null && !TAG.matcher(tag).matches()) {
            throw new BadInputException("--tag is '" + tag + "'; give the tag's id in hex, not its name");
        }
        if (dwell && heatMap) {
            throw new BadInputException("--dwell and --heatmap are two tables; export one at a time");
        }
        if ((zone != null && !dwell) || (cellM != null && !heatMap)) {
            throw new BadInputException("--zone needs --dwell, and --cell-m needs --heatmap");
        }
        try (HistoryReader history = HistoryReader.open(dataDir)) {
            Table table = table(history, first, last);
            try (Writer csv = new OutputStreamWriter(new Stoppable(destination()), StandardCharsets.UTF_8)) {
                table.writeTo(csv);
            }
        } catch (IOException e) {
            throw new IOException("the export is incomplete: " + e.getMessage(), e);
        }
        return ExitCode.OK;
    }

    /** A report is worked out before its file is opened, so that a refusal overwrites nothing. */
    private Table table(HistoryReader history, Instant first, Instant last) throws IOException {
        Optional<String> id = Optional.ofNullable(tag).map(text -> text.toLowerCase(Locale.ROOT));
        if (dwell) {
            return history.summaries().dwell(first, last, id, Optional.ofNullable(zone))::writeCsv;
        }
        if (heatMap) {
            double widthM = cellM == null ? HeatMap.USUAL_CELL_M : cellM;
            return history.summaries().heatMap(first, last, id, widthM, Integer.MAX_VALUE)::writeCsv;
        }
        return csv -> history.exportCsv(id, first, last, csv);
    }

    /** Not the command line's writer, which hides errors, and spoils names where the locale is not UTF-8. */
    private OutputStream destination() throws IOException {
        if (out == null) {
            return new FileOutputStream(FileDescriptor.out);
        }
        Path target = Files.exists(out) ? out.toFile().getCanonicalFile().toPath() : out;
        if (String.valueOf(target.getFileName()).matches("history\\.db(-wal|-shm|-journal)?")) {
            throw new BadInputException("--out " + out + " would overwrite history; choose another name");
        }
        if (!overwrite && Files.isRegularFile(out)) {
            throw new BadInputException(out + " exists; choose another --out, or give --overwrite");
        }
        try {
            return new FileOutputStream(out.toFile());
        } catch (FileNotFoundException e) {
            throw new BadInputException("cannot write " + e.getMessage() + "; choose another --out", e);
        }
    }

    private final class Stoppable extends FilterOutputStream {
        Stoppable(OutputStream destination) {
            super(destination);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (stop().raised()) {
                throw new IOException("the command was stopped");
            }
            out.write(bytes, offset, length);
        }
    }
}
