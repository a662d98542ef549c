package io.scatterloc.tools.measurement;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.locate.Solver;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.tools.measurement.MeasurementFiles.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Checks that positions fit the measurements that gave them. A mistake of units or conventions spoils a whole file, so
 * it is sought in a sample of the fixes; a wild row is sought in each fix. Errors are in the units of {@link Fit}.
 */
public final class FitCheck {
    private static final int SAMPLED_FIXES = 16;
    private static final int MOST_SUSPECTS = 8;
    private static final int MOST_SET_ASIDE = 3;

    /** Noise and echoes stay under this misfit. */
    private static final double MOST_MISFIT = 4;

    /** An error from here up may be wild, if the other rows agree this many times better and the fix depends on it. */
    private static final double SUSPECT_ERROR = 3;

    private static final double WILD_RATIO = 50;

    /** An error from here up is wild whenever the other rows agree. */
    private static final double WILD_ERROR = 15;

    /** The natural logarithm of the likelihood ratio from which another reading is named. */
    private static final double LEAST_EVIDENCE = 2;

    /** Geographic nodes within 5 km of each other span less than this many degrees. */
    private static final double MOST_SPAN_DEGREES = 0.05;

    private final MeasurementFiles input;
    private final List<Fit> sample;
    private final double typicalMisfit;
    private final Optional<String> mistake;

    /**
     * One fix after the check.
     *
     * @param setAside the values that were left out, by their line and column
     */
    public record Checked(Outcome outcome, List<String> setAside, boolean fits) {}

    private record Trimmed(Fit fit, List<Integer> parts) {}

    private record Rival(Reading reading, double evidence, double misfit) {}

    public FitCheck(MeasurementFiles input) {
        this.input = input;
        List<Measurements> spare = input.fixes().values().stream()
                .map(Rows::measurements)
                .filter(each -> each.count() > input.dimensions())
                .toList();
        int count = Math.min(SAMPLED_FIXES, spare.size());
        sample = IntStream.range(0, count)
                .mapToObj(i -> new Fit(spare.get(i * spare.size() / count), input.dimensions()))
                .toList();
        // A few fixes cannot tell the file's noise from their own wild rows.
        typicalMisfit = count < 4 ? 0 : median(sample.stream().mapToDouble(Fit::misfit));
        mistake = geographicNodes().or(this::betterReading).or(this::smallAngles);
    }

    /** What seems wrong with the files as a whole. */
    public Optional<String> mistake() {
        return mistake;
    }

    /** Locates one fix, without its wild rows. No row is blamed for a mistake of the whole file. */
    public Checked locate(Rows rows, Processing processing) {
        Fit whole = new Fit(rows.measurements(), input.dimensions());
        Trimmed kept = mistake.isPresent() ? new Trimmed(whole, List.of()) : trim(whole);
        List<String> names = new ArrayList<>(rows.names());
        List<String> setAside = new ArrayList<>();
        for (int part : kept.parts) {
            setAside.add(names.remove(part));
        }
        Outcome outcome = processing.equals(Processing.DEFAULT)
                ? kept.fit.outcome
                : Solver.solveAnywhere(kept.fit.measurements, input.dimensions(), processing);
        return new Checked(outcome, setAside, outcome.fix().isEmpty() || kept.fit.misfit() <= MOST_MISFIT);
    }

    /** Leaves out the worst part, a few times at most, until the rest agree. If they never do, it leaves out none. */
    private Trimmed trim(Fit whole) {
        Fit fit = whole;
        List<Integer> parts = new ArrayList<>();
        while (parts.size() < MOST_SET_ASIDE && fit.spare() > 1 && fit.isDetermined()) {
            double[] errors = fit.errors(fit.measurements);
            if (fit.outcome.fix().isPresent() && Arrays.stream(errors).allMatch(e -> e < SUSPECT_ERROR / 2)) {
                break;
            }
            Fit from = fit;
            List<Trimmed> trials = IntStream.range(0, errors.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(part -> -errors[part]))
                    .limit(MOST_SUSPECTS)
                    .map(part -> new Trimmed(from.without(part), List.of(part)))
                    .filter(trial ->
                            trial.fit.spare() > 0 && trial.fit.outcome.fix().isPresent())
                    .sorted(Comparator.comparingDouble(trial -> trial.fit.misfit()))
                    .toList();
            if (trials.isEmpty()) {
                break;
            }
            int part = trials.get(0).parts.get(0);
            fit = trials.get(0).fit;
            parts.add(part);
            if (fit.misfit() <= MOST_MISFIT) {
                boolean unique = trials.size() == 1
                        || trials.get(1).fit.misfit() > 2 * fit.misfit()
                        || trials.get(1).fit.distanceM(fit) < 1;
                double error = fit.errors(from.measurements)[part];
                boolean wild = error > WILD_ERROR
                        || (error > Math.max(SUSPECT_ERROR, WILD_RATIO * Math.max(typicalMisfit, fit.misfit()))
                                && fit.distanceM(from) > 1);
                return unique && wild ? new Trimmed(fit, parts) : new Trimmed(whole, List.of());
            }
        }
        return new Trimmed(whole, List.of());
    }

    private Optional<String> geographicNodes() {
        Point first = input.nodes().get(0);
        double span = input.nodes().stream()
                .mapToDouble(node -> Math.hypot(node.x() - first.x(), node.y() - first.y()))
                .max()
                .orElse(0);
        double larger = Math.max(Math.abs(first.x()), Math.abs(first.y()));
        return span > 0 && span < MOST_SPAN_DEGREES && larger > 10 * span && larger <= 180
                ? Optional.of("the nodes look like degrees of longitude and latitude: as metres they lie within 5 cm"
                        + " of each other. Give x and y in metres, in a local frame or UTM")
                : Optional.empty();
    }

    /** Names the readings that fit clearly better than the table as it is, and about as well as the best one. */
    private Optional<String> betterReading() {
        int spare = sample.stream().mapToInt(Fit::spare).sum();
        double given = median(sample.stream().mapToDouble(Fit::misfit));
        double least = given > MOST_MISFIT ? 0 : LEAST_EVIDENCE;
        // A reading must also explain the table about as well as the loss of its wild rows does.
        double trimmed = median(sample.stream().mapToDouble(fit -> trim(fit).fit.misfit()));
        double most = Math.min(MOST_MISFIT / 2, Math.max(0.5, trimmed));
        List<Rival> rivals = Reading.usual(input.nodes().get(0)).stream()
                .map(this::rival)
                .filter(rival -> rival.evidence > Math.max(least, spare * Math.log(2)) && rival.misfit < most)
                .sorted(Comparator.comparingDouble(rival -> -rival.evidence))
                .toList();
        if (rivals.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(rivals.stream()
                .filter(rival -> rival.evidence > rivals.get(0).evidence - Math.max(2, 0.2 * spare))
                .limit(3)
                .map(rival -> rival.reading.mistake())
                .collect(Collectors.joining(
                        ", or if ",
                        "the measurements do not fit their positions, and would if ",
                        ". Give nodes in metres, range_m from tx to tag to rx, and angles in degrees from rx to the"
                                + " tag, anticlockwise from +x and up from the horizontal")));
    }

    /** With Gaussian errors of unknown size, the likelihood ratio is the misfits' ratio to the degrees of freedom. */
    private Rival rival(Reading reading) {
        double evidence = 0;
        double[] misfits = new double[sample.size()];
        for (int i = 0; i < misfits.length; i++) {
            Fit given = sample.get(i);
            Measurements other = reading.apply(given.measurements);
            misfits[i] = (other.equals(given.measurements) ? given : new Fit(other, input.dimensions())).misfit();
            evidence += given.spare() * Math.log(given.misfit() / misfits[i]);
        }
        return new Rival(reading, evidence, median(Arrays.stream(misfits)));
    }

    /** Without spare measurements any angle fits, and radians show only by their size. */
    private Optional<String> smallAngles() {
        double[] degrees = input.fixes().values().stream()
                .flatMap(rows -> rows.measurements().sightings().stream())
                .flatMapToDouble(sighting -> sighting.azimuthRadians().stream())
                .map(Math::toDegrees)
                .distinct()
                .toArray();
        return degrees.length >= 3
                        && Arrays.stream(degrees).allMatch(angle -> Math.abs(angle) <= 2 * Math.PI)
                        && rival(Reading.RADIANS).evidence >= 0
                ? Optional.of("every azimuth_deg lies within 6.3 of zero, as radians do; give degrees")
                : Optional.empty();
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
    }
}
