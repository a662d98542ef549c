package io.scatterloc.cli;

import io.scatterloc.formats.csv.CsvText;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.tools.measurement.FitCheck;
import io.scatterloc.tools.measurement.MeasurementFiles;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "locate", description = "Print positions from your own ranges and angles, as CSV.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class LocateCommand extends Subcommand {
    private static final int MOST_NAMED = 5;
    private static final String MISFIT = "the measurements do not fit the position (check their units and nodes)";

    @Option(
            names = "--nodes",
            required = true,
            paramLabel = "NODES.csv",
            description = "The radios: id,x,y and, for 3D, z.")
    private Path nodes;

    @Option(
            names = "--locator",
            paramLabel = "NAME",
            completionCandidates = Locators.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: irls.")
    private LocatorSettings.Method method = LocatorSettings.DEFAULT.method();

    @Option(names = "--as-published", description = "Follow the paper's printed algorithms, with no improvements.")
    private boolean asPublished;

    @Option(names = "--uncertainty", description = "Add the columns radius95_m and ambiguous.")
    private boolean uncertainty;

    @Parameters(
            paramLabel = "MEASUREMENTS.csv",
            description = "fix,tx,rx,range_m,azimuth_deg,elevation_deg; blank where not measured.")
    private Path measurements;

    /** The names of the locators that this command can run. */
    static final class Locators implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return LocatorSettings.Input.RANGES_AND_ANGLES.locators().stream()
                    .map(String::valueOf)
                    .iterator();
        }
    }

    @Override
    public Integer call() {
        if (method.input() != LocatorSettings.Input.RANGES_AND_ANGLES) {
            throw new BadInputException("the " + method + " locator needs channel responses, not ranges and angles;"
                    + " choose one of " + String.join(", ", new Locators()));
        }
        Processing processing = Processing.DEFAULT.with(method).withAsPublished(asPublished);
        MeasurementFiles input = MeasurementFiles.read(nodes, measurements);
        PrintWriter out = stdout();
        PrintWriter err = stderr();
        if (input.ignoredElevations() > 0) {
            err.println("scatterloc: elevations ignored: " + input.ignoredElevations() + "; for 3D, give " + nodes
                    + " a z column");
        }
        FitCheck check = new FitCheck(input);
        check.mistake().ifPresent(mistake -> err.println("scatterloc: " + mistake));
        List<String> setAside = new ArrayList<>(input.setAside());
        out.print("fix,x,y" + (input.dimensions() == 3 ? ",z" : "") + (uncertainty ? ",radius95_m,ambiguous\n" : "\n"));
        Map<String, List<String>> doubts = new LinkedHashMap<>();
        for (Map.Entry<String, MeasurementFiles.Rows> entry : input.fixes().entrySet()) {
            if (stop().raised() || out.checkError()) {
                break;
            }
            FitCheck.Checked checked = check.locate(entry.getValue(), processing);
            setAside.addAll(checked.setAside());
            Outcome outcome = checked.outcome();
            outcome.fix().ifPresent(fix -> out.print(line(entry.getKey(), fix, input.dimensions())));
            outcome.miss()
                    .map(reason -> "no position (" + reason.label() + ")")
                    .or(() -> checked.fits() ? Optional.empty() : Optional.of(MISFIT))
                    .or(() -> outcome.fix().filter(Fix::ambiguous).map(fix -> "a second place fits nearly as well"))
                    .ifPresent(doubt -> doubts.computeIfAbsent(doubt, unused -> new ArrayList<>())
                            .add(entry.getKey()));
        }
        if (!setAside.isEmpty()) {
            err.println("scatterloc: values set aside, which cannot be or do not fit the rest of their fix: "
                    + setAside.size() + ", at " + firstFew(setAside));
        }
        doubts.forEach((doubt, ids) -> err.println("scatterloc: " + doubt + " for " + ids.size() + " of "
                + input.fixes().size() + " fixes: " + firstFew(ids)));
        boolean stopped = stop().raised();
        if (stopped) {
            err.println("scatterloc: the output is incomplete: the command was stopped");
        }
        err.flush();
        return stopped ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private static String firstFew(List<String> names) {
        return String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                + (names.size() > MOST_NAMED ? ", ..." : "");
    }

    private String line(String id, Fix fix, int dimensions) {
        return CsvText.cell(id)
                + metres(fix.position().x())
                + metres(fix.position().y())
                + (dimensions == 3 ? metres(fix.position().z()) : "")
                + (uncertainty ? metres(fix.radius95M()) + "," + fix.ambiguous() : "")
                + "\n";
    }

    private static String metres(double value) {
        return String.format(Locale.ROOT, ",%.4f", Math.abs(value) < 5e-5 ? 0 : value);
    }
}
