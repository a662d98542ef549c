package io.scatterloc.cli;

import io.scatterloc.localization.HeapTags;
import io.scatterloc.localization.fusion.Joiner;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.outputs.Output;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.StopSignal;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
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

/** Several receivers' captures or archives, read side by side: one report for each packet, located from all its views. */
final class FusedSource implements ReportSource {
    private static final Logger LOG = LoggerFactory.getLogger(FusedSource.class);

    private final List<ReportSource> sources;
    private final List<String> ids;
    private final List<List<Observation>> joined = new ArrayList<>();
    private final Joiner joiner;
    private final Locator locator;
    private final HeapTags tags;
    private final Map<MissReason, Long> missed = new EnumMap<>(MissReason.class);
    private long positions;

    /** Takes over the sources, which may be in any order. */
    FusedSource(List<ReportSource> given, Configuration configuration) {
        List<Receiver> order = configuration.site().receivers();
        sources = given.stream()
                .sorted(Comparator.comparingInt(source -> order.indexOf(source.receiver())))
                .toList();
        ids = sources.stream().map(source -> source.receiver().id()).toList();
        if (ids.stream().distinct().count() < ids.size()) {
            throw new BadInputException("the captures are of the receivers " + ids
                    + "; give one for each, named after its id in the site file, and process others apart");
        }
        joiner = new Joiner(ids, configuration.services().fusion().maxSkew(), joined::add);
        tags = new HeapTags(configuration.site(), configuration.services());
        locator = tags.newLocator();
    }

    /** The one whose clock the results follow. */
    @Override
    public Receiver receiver() {
        return sources.get(0).receiver();
    }

    @Override
    public int lastRun() {
        return sources.stream().mapToInt(ReportSource::lastRun).max().orElseThrow();
    }

    @Override
    public Totals run(String task, UnaryOperator<PipelinePlan> extras, Map<String, Output> outputs, StopSignal stop)
            throws IOException, InterruptedException {
        List<ReportQueue> queues = new ArrayList<>();
        List<Future<Totals>> results = new ArrayList<>();
        ExecutorService threads = Executors.newFixedThreadPool(sources.size());
        for (ReportSource source : sources) {
            ReportQueue queue = new ReportQueue();
            queues.add(queue);
            results.add(threads.submit(() -> {
                try {
                    return source.run(task, extras, Map.of("fusion", queue), stop);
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
            merge(queues, outputs.values());
        } catch (IOException | RuntimeException e) {
            stop.raise();
            throw e;
        } finally {
            queues.forEach(ReportQueue::end);
            threads.awaitTermination(1, TimeUnit.MINUTES);
            closeAll(outputs.values());
        }
        return totals(results);
    }

    @Override
    public void close() throws IOException {
        closeAll(sources);
    }

    static void closeAll(Collection<? extends Closeable> all) throws IOException {
        for (Closeable each : all) {
            each.close();
        }
    }

    private void merge(List<ReportQueue> queues, Collection<Output> outputs) throws IOException, InterruptedException {
        PriorityQueue<Observation> heads =
                new PriorityQueue<>(Comparator.comparing(Observation::time).thenComparing(Observation::receiver));
        for (ReportQueue queue : queues) {
            refill(heads, queue);
        }
        while (!heads.isEmpty()) {
            Observation earliest = heads.remove();
            joiner.add(earliest);
            report(outputs);
            refill(heads, queues.get(ids.indexOf(earliest.receiver())));
        }
        joiner.finish();
        report(outputs);
    }

    private static void refill(PriorityQueue<Observation> heads, ReportQueue queue) throws InterruptedException {
        Observation next = queue.take();
        if (next != null) {
            heads.add(next);
        }
    }

    private void report(Collection<Output> outputs) throws IOException {
        for (List<Observation> views : joined) {
            tags.expire(System.nanoTime(), event -> {});
            Report report = tags.follow(views, locator.attempt(views), System.nanoTime());
            positions += report.fix().isPresent() ? 1 : 0;
            report.miss().ifPresent(reason -> missed.merge(reason, 1L, Long::sum));
            for (Output output : outputs) {
                output.write(report);
            }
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
        return new Totals(complete, signalSeconds, packets, positions, missed, cpuSeconds, skews);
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
