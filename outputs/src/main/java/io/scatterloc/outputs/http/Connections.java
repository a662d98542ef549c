package io.scatterloc.outputs.http;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.io.Connection;

/**
 * Bounds the connections that wait for their client, which cost memory but no thread. Beyond a limit, the one that has
 * waited longest is closed. Jetty's own limit stops accepting instead, which would let idle clients lock a health check
 * out.
 */
final class Connections implements Connection.Listener {
    /** A connection that awaits a request holds at most the 32 kB of its headers. */
    static final int MOST_IDLE = 512;

    /** A connection that is being sent an answer holds at most one page of a list, which is about 4 MB. */
    static final int MOST_SENDING = 64;

    private static final long SLOW_NANOS = Duration.ofSeconds(2).toNanos();

    private final Map<Connection, Since> idle = new LinkedHashMap<>();
    private final Map<Connection, Since> sending = new LinkedHashMap<>();
    private final AtomicLong slow = new AtomicLong();

    private record Since(long nanos, long bytesIn) {}

    @Override
    public void onOpened(Connection connection) {
        awaitsRequest(connection);
    }

    /** Bytes that reached an idle connection were the start of a request that its client never finished. */
    @Override
    public synchronized void onClosed(Connection connection) {
        sending.remove(connection);
        Since since = idle.remove(connection);
        if (since != null && connection.getBytesIn() > since.bytesIn) {
            countIfSlow(since.nanos);
        }
    }

    void awaitsRequest(Connection connection) {
        moveTo(idle, MOST_IDLE, connection);
    }

    void awaitsReader(Connection connection) {
        moveTo(sending, MOST_SENDING, connection);
    }

    /** Spares a connection while a thread serves it. The thread pool bounds the number of those. */
    synchronized void spare(Connection connection) {
        idle.remove(connection);
        sending.remove(connection);
    }

    /** Counts a wait that began at this {@link System#nanoTime} and ends now, if it was long. */
    void countIfSlow(long sinceNanos) {
        if (System.nanoTime() - sinceNanos > SLOW_NANOS) {
            slow.incrementAndGet();
        }
    }

    long slow() {
        return slow.get();
    }

    private void moveTo(Map<Connection, Since> group, int most, Connection connection) {
        Connection oldest;
        synchronized (this) {
            spare(connection);
            if (connection.getEndPoint().isOpen()) {
                group.put(connection, new Since(System.nanoTime(), connection.getBytesIn()));
            }
            if (group.size() <= most) {
                return;
            }
            oldest = group.keySet().iterator().next();
            group.remove(oldest);
        }
        slow.incrementAndGet();
        oldest.getEndPoint().close();
    }
}
