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
    static final String FILE = "intervals.jsonl";

    private static final int MOST_WAITING = 4096;

    private final CappedFile file;
    private final int mostWaiting;
    private final Queue<Interval> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicInteger count = new AtomicInteger();

    /** Opens the file. If its size has no cap, neither has the queue, so that an offline run loses nothing. */
    IntervalFile(Path folder, long maxBytes) throws IOException {
        file = new CappedFile(folder, FILE, maxBytes, Disk.REAL);
        mostWaiting = maxBytes == Long.MAX_VALUE ? Integer.MAX_VALUE : MOST_WAITING;
    }

    CappedFile file() {
        return file;
    }

    /** Queues an interval. Any thread may call this, and it never blocks. */
    public void add(Interval interval) {
        if (count.get() < mostWaiting) {
            count.incrementAndGet();
            waiting.add(interval);
        } else {
            file.lostLines.incrementAndGet();
        }
    }

    @Override
    public void bind(Metrics metrics) {
        file.bind(metrics);
    }

    @Override
    public void write(Report report) throws IOException {
        flush();
    }

    @Override
    public void flush() throws IOException {
        for (Interval next = waiting.poll(); next != null; next = waiting.poll()) {
            count.decrementAndGet();
            file.appendLines(LineFormat.interval(next).getBytes(StandardCharsets.UTF_8), 1);
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            flush();
        }
    }
}
