package io.scatterloc.outputs.api;

import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.Request;
import io.scatterloc.outputs.live.Broadcast;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Server-sent events. Each stream has its request's thread, and writes what has gathered ten times a second. */
final class EventStreams {
    private static final long TICK_MILLIS = 100;
    private static final int TICKS_PER_STATUS = 10;

    private final Broadcast broadcast;
    private final Supplier<String> status;
    private final int most;
    private final Semaphore vacant;
    private final AtomicLong refused = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();

    EventStreams(Broadcast broadcast, Supplier<String> status, int most) {
        this.broadcast = broadcast;
        this.status = status;
        this.most = most;
        vacant = new Semaphore(most);
    }

    void bind(Metrics metrics) {
        metrics.gauge("http.streams", "Open event streams", () -> most - vacant.availablePermits());
        metrics.counter("http.streams.refused", "Event streams beyond the limit", refused::get);
        metrics.counter("http.streams.dropped", "Event streams whose client fell behind", dropped::get);
    }

    /** Keeps the thread until the client leaves, stalls or falls behind, or the server stops. */
    void serve(Request request, Optional<String> onlyTag) throws IOException {
        if (!vacant.tryAcquire()) {
            refused.incrementAndGet();
            request.header("Retry-After", "5");
            throw new Refusal(503, most + " event streams are open already; close one, or raise http.max_streams");
        }
        try {
            long next = broadcast.sent();
            request.header("X-Accel-Buffering", "no");
            request.stream("text/event-stream", out -> follow(next, onlyTag, out));
        } catch (IOException e) {
            dropped.addAndGet(e.getCause() instanceof TimeoutException ? 1 : 0);
            throw e;
        } finally {
            vacant.release();
        }
    }

    private void follow(long first, Optional<String> onlyTag, Writer out) throws IOException {
        for (long tick = 0, next = first; ; tick++) {
            if (tick % TICKS_PER_STATUS == 0) {
                write(out, "status", status.get());
            }
            List<Broadcast.Message> messages = broadcast.from(next).orElseThrow(this::fellBehind);
            next += messages.size();
            for (Broadcast.Message message : messages) {
                if (onlyTag.map(message.tag()::equals).orElse(true)) {
                    write(out, message.type(), message.text());
                }
            }
            out.flush();
            try {
                Thread.sleep(TICK_MILLIS);
            } catch (InterruptedException stopping) {
                throw new InterruptedIOException("the server is stopping");
            }
        }
    }

    private IOException fellBehind() {
        dropped.incrementAndGet();
        return new IOException("the client fell behind");
    }

    /** JSON holds no raw line break, so one data line is enough. */
    private static void write(Writer out, String type, String json) throws IOException {
        out.append("event: ").append(type).append("\ndata: ").append(json).append("\n\n");
    }
}
