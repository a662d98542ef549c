package io.scatterloc.receiver.service;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Decides what systemd is told, and when. The watchdog is fed by the work's progress, not by a timer. It is also fed
 * while an absent radio or broker is tried again, since a restart would only begin the same retries again.
 */
final class SystemdReporter {
    private static final long STATUS_NANOS = Duration.ofSeconds(10).toNanos();

    /** Readiness that flickers is not worth a child process each time. */
    private static final long LEAST_NANOS = Duration.ofSeconds(1).toNanos();

    private final Consumer<Map<String, String>> socket;
    private final boolean watchdog;
    private final long intervalNanos;
    private String stoppingStatus = "";
    private boolean announced;
    private boolean wasFlowing;
    private long sentNanos;
    private long fedAtProgress;

    /** @param environment as systemd set it for this process */
    SystemdReporter(Map<String, String> environment, Consumer<Map<String, String>> socket) {
        this.socket = socket;
        String micros = environment.getOrDefault("WATCHDOG_USEC", "");
        watchdog = micros.matches("[1-9]\\d{0,14}");
        intervalNanos = watchdog ? Math.min(STATUS_NANOS, Long.parseLong(micros) * 1000 / 3) : STATUS_NANOS;
    }

    void starting() {
        socket.accept(Map.of("STATUS", "Starting"));
    }

    /**
     * @param progress such as the samples decoded so far
     * @param flowing whether the daemon is ready
     * @param retrying whether the input is away and is being tried again
     */
    void look(long nowNanos, long progress, boolean flowing, boolean retrying, Supplier<String> status) {
        boolean alive = progress > fedAtProgress || retrying;
        long waited = nowNanos - sentNanos;
        boolean due = announced ? waited >= intervalNanos || (flowing != wasFlowing && waited >= LEAST_NANOS) : alive;
        if (!due) {
            return;
        }
        Map<String, String> message = new LinkedHashMap<>();
        if (!announced) {
            message.put("READY", "1");
        }
        if (watchdog && alive) {
            message.put("WATCHDOG", "1");
        }
        message.put("STATUS", status.get());
        socket.accept(message);
        announced = true;
        wasFlowing = flowing;
        sentNanos = nowNanos;
        fedAtProgress = progress;
    }

    /** A service that has not yet been ready is still starting, as far as systemd knows. Java's clock is CLOCK_MONOTONIC. */
    void reloading() {
        if (announced) {
            socket.accept(Map.of("RELOADING", "1", "MONOTONIC_USEC", Long.toString(System.nanoTime() / 1000)));
        }
    }

    /** Ends a reload, whether or not it was refused, and has the next look send the status. */
    void reloaded() {
        if (announced) {
            socket.accept(Map.of("READY", "1"));
            sentNanos -= intervalNanos;
        }
    }

    void stopping(String status) {
        if (!status.equals(stoppingStatus)) {
            stoppingStatus = status;
            socket.accept(Map.of("STOPPING", "1", "STATUS", status));
        }
    }
}
