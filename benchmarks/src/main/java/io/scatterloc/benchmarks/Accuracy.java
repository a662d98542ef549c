package io.scatterloc.benchmarks;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.scatterloc.simulator.Score;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** Prints the accuracy table of docs/performance.md. A row is flags for simulate, and a column is flags for process. */
@Command(name = "benchmark accuracy", description = "Measures decoding and position error on simulated captures.")
public final class Accuracy implements Callable<Integer> {
    private static final Path CONFIGS = Path.of(System.getProperty("scatterloc.configs", "config"));

    /** The testbed's traffic of 100 tags every 0.3 s, in a third of the samples, so that more rooms can be tried. */
    private static final String SHORT = "--tags 33 --window 0.1 --seconds 0.1";

    private static final String FLAWS =
            " --tag-ppm 100 --bit-ppm 10000 --tag-chirp-ppm 20 --tag-linewidth 30 --tx-ppm 25 --tx-image-db -35";

    /** A site as it is first switched on. Such a capture is calibrated from its own tags, with no place known. */
    private static final String INSTALLED =
            " --uncalibrated --coupling --tag-q 6 --survey-error 0.1 --axis-error 5 --height-spread 0.3";

    private static final List<Row> ROWS = List.of(
            new Row("free", 5, SHORT + " --room free"),
            new Row("sparse", 5, SHORT + " --room sparse"),
            new Row("hall", 10, SHORT),
            new Row("lab", 5, SHORT + " --room lab"),
            new Row("flawed office", 5, SHORT + " --room office" + INSTALLED),
            new Row("flawed lab", 5, SHORT + " --room lab" + INSTALLED),
            new Row("two receivers", 10, SHORT, "two-receivers.yaml"),
            new Row("walking", 1, "--tags 20 --window 0.1 --seconds 1.5 --speed 1"),
            new Row("no tags", 1, "--tags 0 --seconds 0.3"),
            new Row("-10 dB", 5, SHORT + " --snr -10"),
            new Row("1,000 tags", 1, "--tags 1000 --seconds 0.3"),
            new Row("real tags", 5, SHORT + FLAWS),
            new Row("real tags, on-off", 5, SHORT + FLAWS + " --keying ook"));

    @Option(names = "--only", paramLabel = "TEXT", description = "Runs the rows whose label holds this; repeatable.")
    private List<String> only = List.of("");

    @Option(names = "--simulate", paramLabel = "FLAGS", description = "Runs one row, with these flags for simulate.")
    private @Nullable String simulate;

    @Option(names = "--process", paramLabel = "FLAGS", description = "A column, as flags for process; repeatable.")
    private List<String> columns = List.of("--locator irls", "--estimator srae", "--locator direct");

    @Option(names = "--seeds", paramLabel = "N", description = "Rooms for each row. Default: the row's own number.")
    private @Nullable Integer seeds;

    @Option(names = "--first-seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private long firstSeed = 101;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    private record Row(String label, int seeds, List<String> flags) {
        Row(String label, int seeds, String flags) {
            this(label, seeds, words(flags));
        }

        Row(String label, int seeds, String flags, String config) {
            this(label, seeds, new ArrayList<>(words(flags)));
            this.flags.add("--config=" + CONFIGS.resolve(config));
        }
    }

    public static void main(String[] args) {
        ((Logger) LoggerFactory.getLogger("io.scatterloc")).setLevel(Level.ERROR);
        System.exit(new CommandLine(new Accuracy()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        List<Row> rows = simulate == null
                ? ROWS.stream()
                        .filter(row -> only.stream().anyMatch(row.label()::contains))
                        .toList()
                : List.of(new Row("`" + simulate + "`", 5, simulate));
        if (rows.isEmpty() || (seeds != null && seeds < 1)) {
            System.err.println("benchmark: "
                    + (rows.isEmpty() ? "no row's label holds any of " + only : "--seeds must be at least 1"));
            return ExitCode.USAGE;
        }
        System.out.println("| capture | seeds | packets | decoded | false | `" + String.join("` | `", columns) + "` |");
        System.out.println("|---|" + "--:|".repeat(4 + columns.size()));
        for (Row row : rows) {
            measure(row, seeds == null ? row.seeds() : seeds);
        }
        return ExitCode.OK;
    }

    private void measure(Row row, int rooms) throws IOException {
        Trials trials =
                new Trials(row.flags(), columns.stream().map(Accuracy::words).toList());
        for (int room = 0; room < rooms; room++) {
            trials.run(firstSeed + room);
        }
        List<Score.Summary> fixes = trials.score(Trials.FIXES);
        Score.Summary first = fixes.get(0);
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %,d | %s | %d |%s%n",
                row.label(),
                rooms,
                first.sent(),
                first.sent() == 0
                        ? ""
                        : String.format(
                                Locale.ROOT, "%.3f", first.decodedShare().orElseThrow()),
                fixes.stream().mapToLong(Score.Summary::falseReports).max().orElseThrow(),
                errors(fixes));
        if (row.flags().contains("--speed")) {
            System.out.printf("| %s, tracks | | | | |%s%n", row.label(), errors(trials.score(Trials.TRACKS)));
        }
    }

    /** One cell for each column: the median and the 90th percentile in metres, and the share within the radius. */
    private static String errors(List<Score.Summary> scores) {
        StringBuilder cells = new StringBuilder();
        for (Score.Summary score : scores) {
            score.medianErrorM()
                    .ifPresent(medianM -> cells.append(String.format(
                            Locale.ROOT,
                            medianM < 0.1 ? " %.3f / %.3f (%.2f)" : " %.2f / %.2f (%.2f)",
                            medianM,
                            score.p90ErrorM().orElseThrow(),
                            score.withinRadiusShare().orElseThrow())));
            cells.append(" |");
        }
        return cells.toString();
    }

    private static List<String> words(String flags) {
        return flags.isBlank() ? List.of() : List.of(flags.strip().split("\\s+"));
    }
}
