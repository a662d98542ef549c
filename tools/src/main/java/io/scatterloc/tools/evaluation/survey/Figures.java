package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.report.Plot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A report's plots, each of which goes on its page and into a file of its own. */
final class Figures {
    private final String prefix;
    private final Map<String, Plot> plots = new LinkedHashMap<>();

    /** Every file's name starts with the prefix. */
    Figures(String prefix) {
        this.prefix = prefix;
    }

    /** Draws each one's distribution. A plot in which none has an answer is left out. */
    <T> void add(String file, Plot plot, List<T> all, Function<T, String> name, Function<T, Errors> errors) {
        for (int i = 0; i < all.size(); i++) {
            Errors each = errors.apply(all.get(i));
            plot.cdf(name.apply(all.get(i)), each::shareWithin, i);
            if (each.missing() < each.cases()) {
                plots.put(prefix + file, plot);
            }
        }
    }

    List<Plot> plots() {
        return List.copyOf(plots.values());
    }

    /** Returns the report's other files, and the plots' beside them. */
    Map<String, String> filesWith(Map<String, String> others) {
        Map<String, String> files = new LinkedHashMap<>(others);
        plots.forEach((name, plot) -> files.put(name, plot.svgFile()));
        return files;
    }
}
