package io.scatterloc.receiver.offline;

import io.scatterloc.localization.fusion.Joiner;
import io.scatterloc.model.result.Observation;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs several receivers' recordings side by side, as far as their links, and joins their views of each packet. */
final class Merger {
    private static final Logger LOG = LoggerFactory.getLogger(Merger.class);

    private final List<Recording> sources;
    private final List<String> ids;
    private final List<List<Observation>> joined = new ArrayList<>();
    private final Joiner joiner;
    private final Reporter reporter;

    /** @param sources in the site's order of receivers */
    Merger(List<Recording> sources, Duration maxSkew, Reporter reporter) {
        this.sources = sources;
        this.reporter = reporter;
        ids = sources.stream().map(source -> source.receiver().id()).toList();
        joiner = new Joiner(ids, maxSkew, joined::add);
    }

    Totals run(String task, UnaryOperator<PipelinePlan> extras, StopSignal stop)
            throws IOException, InterruptedException {
        List<ObservationQueue> queues = new ArrayList<>();
        List<Future<Totals>> results = new ArrayList<>();
        ExecutorService threads = Executors.newFixedThreadPool(sources.size());
        for (Recording source : sources) {
            ObservationQueue queue = new ObservationQueue();
            queues.add(queue);
            results.add(threads.submit(() -> {
                try {
                    return source.run(task, extras, Step.MEASURE, Map.of("fusion", queue), stop);
                } catch (IOException | RuntimeException | Error e) {
                    stop.raise();
                    throw e;
                } finally {
                    queue.end();
                }
            }));
        }
        threads.shutdown();
        try {
            merge(queues);
        } catch (IOException | RuntimeException e) {
            stop.raise();
            throw e;
        } finally {
            queues.forEach(ObservationQueue::end);
            threads.awaitTermination(1, TimeUnit.MINUTES);
        }
        return totals(results);
    }

    private void merge(List<ObservationQueue> queues) throws IOException, InterruptedException {
        PriorityQueue<Observation> heads =
                new PriorityQueue<>(Comparator.comparing(Observation::time).thenComparing(Observation::receiver));
        for (ObservationQueue queue : queues) {
            refill(heads, queue);
        }
        while (!heads.isEmpty()) {
            Observation earliest = heads.remove();
            joiner.add(earliest);
            report();
            refill(heads, queues.get(ids.indexOf(earliest.receiver())));
        }
        joiner.finish();
        report();
    }

    private static void refill(PriorityQueue<Observation> heads, ObservationQueue queue) throws InterruptedException {
        Observation next = queue.take();
        if (next != null) {
            heads.add(next);
        }
    }

    private void report() throws IOException {
        for (List<Observation> views : joined) {
            reporter.write(reporter.position(views));
        }
        joined.clear();
    }

    private Totals totals(List<Future<Totals>> results) throws IOException, InterruptedException {
        boolean complete = true;
        double signalSeconds = 0;
        long packets = 0;
        Map<String, Double> cpuSeconds = new LinkedHashMap<>();
        for (Future<Totals> result : results) {
            Totals own = outcome(result);
            complete &= own.complete();
            signalSeconds = Math.max(signalSeconds, own.signalSeconds());
            packets += own.packets();
            own.stageCpuSeconds().forEach((stage, seconds) -> cpuSeconds.merge(stage, seconds, Double::sum));
        }
        Map<String, Double> skews = new LinkedHashMap<>();
        for (String id : ids.subList(1, ids.size())) {
            double skew = joiner.skewSeconds(id);
            skews.put(id, skew);
            if (Double.isNaN(skew)) {
                LOG.warn(
                        "{} shared no packet with an earlier receiver; if it heard the same tags, the captures' core:datetime"
                                + " differ by more than fusion.max_skew_ms",
                        id);
            } else {
                LOG.info("The clock of {} is {} ms ahead of that of {}", id, Math.round(1e4 * skew) / 10.0, ids.get(0));
            }
        }
        Totals located = new Totals(complete, signalSeconds, reporter.counts(), cpuSeconds);
        LOG.info(
                "Joined {} views into {} packets, which gave {} positions",
                packets,
                located.packets(),
                located.positions());
        return new Totals(complete, signalSeconds, packets, located.positions(), located.missed(), cpuSeconds, skews);
    }

    private static Totals outcome(Future<Totals> result) throws IOException, InterruptedException {
        try {
            return result.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error failure) {
                throw failure;
            }
            throw new IOException(e.getCause());
        }
    }
}
