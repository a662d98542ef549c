package io.scatterloc.receiver.service;

import io.scatterloc.outputs.FaultLog;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends sd_notify(3) assignments from a thread of its own. Java has no Unix datagram sockets, and a library for them
 * would unpack native code at run time, so each message is a run of {@code systemd-notify}, which comes with systemd.
 * Assignments that pile up are merged by name, so the backlog is bounded and none is lost.
 */
final class SystemdSocket implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SystemdSocket.class);
    private static final Duration SEND_LIMIT = Duration.ofSeconds(6);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration CLOSE_LIMIT = Duration.ofMillis(300);

    private final String address;
    private final Map<String, String> pending = new LinkedHashMap<>();
    private final AtomicLong failures = new AtomicLong();
    private final FaultLog faults = new FaultLog(LOG::warn);
    private final Thread thread = new Thread(this::run, "systemd");
    private boolean closing;

    private SystemdSocket(String address) {
        this.address = address;
    }

    static SystemdSocket start(String address) {
        SystemdSocket socket = new SystemdSocket(address);
        socket.thread.setDaemon(true);
        socket.thread.start();
        return socket;
    }

    /** Never waits for systemd. */
    synchronized void send(Map<String, String> assignments) {
        // Of RELOADING and READY in one message the later counts, so the order is that of the latest values.
        pending.keySet().removeAll(assignments.keySet());
        pending.putAll(assignments);
        notifyAll();
    }

    long failures() {
        return failures.get();
    }

    @Override
    public void close() {
        synchronized (this) {
            closing = true;
            notifyAll();
        }
        try {
            thread.join(CLOSE_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            for (Map<String, String> message = take(); !message.isEmpty(); message = take()) {
                try {
                    deliver(message);
                    faults.look();
                } catch (IOException e) {
                    failures.incrementAndGet();
                    faults.report("Cannot notify systemd: " + e.getMessage());
                    keepForRetry(message);
                    Thread.sleep(RETRY.toMillis());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Empty once closed. */
    private synchronized Map<String, String> take() throws InterruptedException {
        while (pending.isEmpty() && !closing) {
            wait();
        }
        Map<String, String> message = new LinkedHashMap<>(pending);
        pending.clear();
        return message;
    }

    private synchronized void keepForRetry(Map<String, String> message) {
        if (!closing) {
            Map<String, String> newer = new LinkedHashMap<>(pending);
            pending.clear();
            pending.putAll(message);
            send(newer);
        }
    }

    /** The child stays until systemd has read the message, since systemd finds the sender's unit by its process. */
    private void deliver(Map<String, String> message) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("systemd-notify"));
        message.forEach((name, value) -> command.add(name + "=" + value.replace('\n', ' ')));
        ProcessBuilder builder = new ProcessBuilder(command).redirectOutput(Redirect.DISCARD);
        builder.environment().put("NOTIFY_SOCKET", address);
        Process child = builder.start();
        try {
            if (!child.waitFor(SEND_LIMIT.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new IOException("systemd-notify did not finish");
            }
            if (child.exitValue() != 0) {
                throw new IOException(
                        new String(child.getErrorStream().readAllBytes(), StandardCharsets.UTF_8).strip());
            }
        } finally {
            child.destroyForcibly(); // also closes its pipes
        }
    }
}
