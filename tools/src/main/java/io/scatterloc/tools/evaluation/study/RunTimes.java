package io.scatterloc.tools.evaluation.study;

import io.scatterloc.model.Words;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.report.Table;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * The paper's two tables of run times, measured on one thread. The paper's methods run without likelihoods, so neither
 * table counts the work behind a fix's radius, which the paper does not give.
 */
final class RunTimes {
    private static final int LEAST_CALLS = 3;
    private static final String LOCATORS_INPUT = Words.of(EstimatorSettings.DEFAULT.method());

    // As printed in the paper, in milliseconds.
    private static final Map<String, String> PAPER_ESTIMATORS =
            Map.of("srae", "55", "jrac", "475", "music2d", "10380", "fft2d", "2038");
    private static final Map<String, List<String>> PAPER_LOCATORS = Map.of(
            "ml-grid", List.of("4670", "22802"), "ml-gradient", List.of("500", "15818"), "irls", List.of("38", "51"));

    final Table estimators = new Table(List.of("estimator"), List.of("calls", "mean_ms", "median_ms", "paper_ms"));
    final Table locators = new Table(
            List.of("locator"), List.of("calls", "mean_ms", "median_ms", "paper_4_tags_ms", "paper_100_tags_ms"));

    /** Takes each result, so that the compiler cannot leave the work out. */
    @SuppressWarnings("unused")
    private volatile Object sink = "";

    /** Each method runs for {@code each} to warm up, and as long again to be timed. */
    RunTimes(List<Methods.Chain> chains, Channels channels, Duration each, Progress progress) {
        List<Channels.Case> cases = Stream.generate(() -> channels.next(PaperSite.TIMED_SNAPSHOTS))
                .limit(PaperSite.TAGS)
                .toList();
        for (int c = 0; c < chains.size(); c++) {
            Methods.Chain chain = chains.get(c);
            double share = (double) c / chains.size();
            progress.at(share, "timing " + chain.name());
            estimators.add(
                    List.of(chain.name()),
                    time(
                            each,
                            i -> sink = chain.alone().estimate(cases.get(i).packet()),
                            List.of(PAPER_ESTIMATORS.getOrDefault(chain.name(), ""))));
            if (chain.name().equals(LOCATORS_INPUT) || chain.name().equals(Methods.DIRECT)) {
                List<List<Link>> links = cases.stream()
                        .map(sent -> chain.alone().estimate(sent.packet()))
                        .toList();
                chain.locators().forEach((name, locator) -> {
                    progress.at(share, "timing " + name);
                    locators.add(
                            List.of(name),
                            time(
                                    each,
                                    i -> sink = Methods.locate(locator, links.get(i)),
                                    PAPER_LOCATORS.getOrDefault(name, List.of("", ""))));
                });
            }
        }
    }

    private static List<String> time(Duration each, IntConsumer call, List<String> paper) {
        repeat(each, call);
        long start = System.nanoTime();
        Errors millis = repeat(each, call);
        double meanMs = (System.nanoTime() - start) / 1e6 / millis.cases();
        return Stream.concat(
                        Stream.of(
                                Long.toString(millis.cases()),
                                Table.number(meanMs),
                                Table.number(millis.quantile(0.5))),
                        paper.stream())
                .toList();
    }

    private static Errors repeat(Duration length, IntConsumer call) {
        Errors millis = new Errors();
        long start = System.nanoTime();
        long now = start;
        for (int i = 0; i < LEAST_CALLS || now - start < length.toNanos(); i++) {
            long before = now;
            call.accept(i % PaperSite.TAGS);
            now = System.nanoTime();
            millis.add((now - before) / 1e6);
        }
        return millis;
    }
}
