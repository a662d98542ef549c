package io.scatterloc.tools.planning;

import io.scatterloc.model.result.Fix;
import io.scatterloc.tools.evaluation.report.Errors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How one locator did with one layout. A figure is NaN where there is nothing to take it from. */
record Forecast(Floor floor, List<Trial> trials) {
    /** Returns the errors in x and y of the packets that were heard. */
    Errors errors() {
        Errors errors = new Errors();
        trials.stream().filter(Trial::heard).forEach(trial -> errors.add(trial.errorM()));
        return errors;
    }

    double medianM() {
        return errors().quantile(0.5);
    }

    double p90M() {
        return errors().quantile(0.9);
    }

    double heardShare() {
        return mean(trial -> trial.heard() ? 1 : 0);
    }

    double snrDb() {
        return mean(Trial::snrDb);
    }

    double ambiguousShare() {
        return trials.stream()
                .flatMap(trial -> trial.fix().stream())
                .mapToDouble(fix -> fix.ambiguous() ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    /** Returns the figures by the names that the files give them. */
    Map<String, Double> figures() {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("median_m", medianM());
        figures.put("p90_m", p90M());
        figures.put("height_median_m", heightMedianM());
        figures.put("heard_share", heardShare());
        figures.put("located_share", mean(trial -> trial.fix().isPresent() ? 1 : 0));
        figures.put("ambiguous_share", ambiguousShare());
        figures.put("snr_db", snrDb());
        return figures;
    }

    /** Returns a figure for each cell of the floor. */
    double[] byCell(ToDoubleFunction<Forecast> figure) {
        Map<Integer, List<Trial>> cells = trials.stream().collect(Collectors.groupingBy(Trial::cell));
        return IntStream.range(0, floor.cells())
                .mapToDouble(cell -> figure.applyAsDouble(new Forecast(floor, cells.getOrDefault(cell, List.of()))))
                .toArray();
    }

    /** Returns a figure for each room. */
    double[] byRoom(ToDoubleFunction<Forecast> figure) {
        return trials.stream()
                .collect(Collectors.groupingBy(Trial::room, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .mapToDouble(own -> figure.applyAsDouble(new Forecast(floor, own)))
                .toArray();
    }

    /**
     * Returns the mean logarithm of the error, by which layouts are ranked. It is steadier than a median of few packets,
     * and it also counts the wild fixes and the tags that were not heard. Errors under a centimetre count as one.
     */
    double logError() {
        return mean(trial -> Math.log(Math.max(0.01, trial.errorM())));
    }

    private double heightMedianM() {
        Errors errors = new Errors();
        for (Trial trial : trials) {
            trial.fix()
                    .filter(fix -> fix.height95M().isPresent())
                    .map(Fix::position)
                    .ifPresent(
                            found -> errors.add(Math.abs(found.z() - trial.tag().z())));
        }
        return errors.quantile(0.5);
    }

    private double mean(ToDoubleFunction<Trial> value) {
        return trials.stream().mapToDouble(value).average().orElse(Double.NaN);
    }
}
