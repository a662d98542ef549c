package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Interval;
import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** {@code intervals.jsonl}. Intervals come from the stages' threads, and wait here until the output's thread looks. */
public final class IntervalFile implements Output {
    static final String NAME = "intervals";
    static final String FILE = NAME + ".jsonl";

    private static final int MOST_WAITING = 4096;

    private final FileGauges gauges;
    private final CappedFile file;
    private final int mostWaiting;
    private final Queue<Interval> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicInteger count = new AtomicInteger();

    /** Opens the file. If its size has no cap, neither has the queue, so that an offline run loses nothing. */
    IntervalFile(Path folder, long maxBytes) throws IOException {
        gauges = new FileGauges(NAME, maxBytes);
        file = new CappedFile(folder, FILE, gauges, Disk.REAL);
        mostWaiting = maxBytes == Long.MAX_VALUE ? Integer.MAX_VALUE : MOST_WAITING;
    }

    /** Queues an interval. Any thread may call this, and it never blocks. */
    public void add(Interval interval) {
        if (count.get() < mostWaiting) {
            count.incrementAndGet();
            waiting.add(interval);
        } else {
            gauges.lostLines.incrementAndGet();
        }
    }

    @Override
    public void bind(Metrics metrics) {
        gauges.bind(metrics);
    }

    @Override
    public void write(Report report) throws IOException {
        flush();
    }

    @Override
    public void flush() throws IOException {
        for (Interval next = waiting.poll(); next != null; next = waiting.poll()) {
            count.decrementAndGet();
            try {
                file.append(LineFormat.interval(next).getBytes(StandardCharsets.UTF_8));
            } catch (IOException e) {
                gauges.lostLines.incrementAndGet();
                throw new IOException("cannot write " + file.path() + ": " + e.getMessage(), e);
            }
            gauges.writtenLines.incrementAndGet();
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            flush();
        }
    }
}
