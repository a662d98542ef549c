package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.Pipeline;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers {@code status} and {@code record} on the socket in a daemon's data folder. It has threads of its own, so it
 * answers while the daemon starts and while its work hangs, and nothing that goes wrong in it stops the daemon.
 */
public final class Control implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Control.class);
    private static final int MOST_CLIENTS = 8;
    private static final long UPKEEP_MILLIS = 250;
    private static final Duration CLIENT_PATIENCE = Duration.ofSeconds(30);
    private static final Duration LONGEST_STANDSTILL = Duration.ofSeconds(20);

    private final Health health;
    private final LongSupplier nanoClock;
    private final long startNanos;
    private final Readings readings;
    private final Dossier dossier;
    private final StreamTap tap = new StreamTap();
    private final Semaphore clients = new Semaphore(MOST_CLIENTS);
    private @Nullable Path folder;
    private @Nullable ControlSocket socket;
    private boolean warned;
    private volatile OptionalLong lookedNanos = OptionalLong.empty();
    private volatile boolean stopping;
    private volatile boolean closed;

    public Control(Health health, PrometheusMeterRegistry registry, Map<String, String> environment) {
        this(health, registry, environment, System::nanoTime);
    }

    Control(Health health, PrometheusMeterRegistry registry, Map<String, String> environment, LongSupplier nanoClock) {
        this.health = health;
        this.nanoClock = nanoClock;
        startNanos = nanoClock.getAsLong();
        readings = new Readings(registry, nanoClock);
        dossier = new Dossier(registry, environment);
    }

    /** Listens in the folder from when it exists and no other daemon listens there. A later call renews the settings. */
    public synchronized void open(Path dataDir, Configuration configuration) {
        dossier.configure(configuration);
        if (folder == null) {
            folder = dataDir;
            start("control-upkeep", this::upkeep);
        }
        renewSocket();
    }

    /** Recordings come from this pipeline from now on. Returns the listener that its first stage must give each block. */
    public Consumer<SampleBlock> follow(Pipeline pipeline) {
        return tap.follow(pipeline);
    }

    /** The supervising thread's sign of life. */
    public void look() {
        lookedNanos = OptionalLong.of(nanoClock.getAsLong());
    }

    public void stopping() {
        stopping = true;
    }

    @Override
    public synchronized void close() {
        stopping = true;
        closed = true;
        dossier.close();
        closeSocket();
    }

    private void upkeep() {
        while (!closed) {
            renewSocket();
            readings.look();
            pause();
        }
    }

    /** Like the folder's lock, the socket is made again if it is deleted. */
    private synchronized void renewSocket() {
        if (closed || folder == null || (socket != null && socket.inPlace()) || !Files.isDirectory(folder)) {
            return;
        }
        closeSocket();
        try {
            ControlSocket.bind(folder).ifPresent(bound -> {
                socket = bound;
                start("control", () -> listen(bound));
            });
        } catch (IOException | UnsupportedOperationException e) {
            if (!warned) {
                LOG.warn(
                        "Cannot make a socket in {}, so status and record cannot reach this daemon: {}",
                        folder,
                        e.toString());
            }
            warned = true;
        }
    }

    private void closeSocket() {
        try {
            if (socket != null) {
                socket.close();
            }
        } catch (IOException e) {
            LOG.debug("Cannot remove the control socket", e);
        }
        socket = null;
    }

    private void listen(ControlSocket bound) {
        while (bound.isOpen()) {
            clients.acquireUninterruptibly();
            try {
                SocketChannel client = bound.accept();
                start("control-client", () -> serve(client));
            } catch (IOException e) {
                clients.release();
                pause();
            }
        }
    }

    private void serve(SocketChannel client) {
        try (Wire wire = new Wire(client, CLIENT_PATIENCE, () -> closed)) {
            try {
                answer(wire.receive(), wire);
            } catch (RuntimeException e) {
                wire.send(Wire.message()
                        .put("error", dossier.clean(String.valueOf(e.getMessage())))
                        .put("bad_input", e instanceof BadInputException));
            }
        } catch (IOException gone) {
            LOG.debug("A control client has gone: {}", gone.getMessage());
        } finally {
            clients.release();
        }
    }

    private void answer(JsonNode request, Wire wire) throws IOException {
        switch (request.path("v").asInt() == Wire.VERSION ? request.path("ask").asText() : "") {
            case "status" -> wire.send(diagnose().cleaned(dossier::clean).toJson());
            case "bundle" -> wire.send(Wire.message().set("files", dossier.files()));
            case "record" -> tap.record(request, wire, health.whyNotReady(), () -> stopping);
            default ->
                throw new IllegalStateException("the daemon is " + StartupLog.version()
                        + ", which does not know this request; restart it, or use that version");
        }
    }

    private Diagnosis diagnose() {
        long now = nanoClock.getAsLong();
        Duration up = Duration.ofNanos(now - startNanos);
        String summary = String.format(
                Locale.ROOT,
                "%s, process %d, up %d:%02d:%02d, %d packets, %d positions",
                StartupLog.version(),
                ProcessHandle.current().pid(),
                up.toHours(),
                up.toMinutesPart(),
                up.toSecondsPart(),
                readings.total("packets_decoded"),
                readings.total("positions"));
        Duration still = Duration.ofNanos(now - lookedNanos.orElse(now));
        if (still.compareTo(LONGEST_STANDSTILL) > 0) {
            return Diagnosis.of(
                    Diagnosis.State.HUNG,
                    summary,
                    "its supervising thread has stood still for " + still.toSeconds() + " s",
                    "save its threads with --bundle for a bug report, and restart it");
        }
        if (stopping && health.whyDead().isEmpty()) {
            return Diagnosis.of(
                    Diagnosis.State.STOPPING,
                    summary,
                    "it is writing its last results",
                    "start it again once it has ended");
        }
        return Examination.of(summary, health, readings);
    }

    private static void pause() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(UPKEEP_MILLIS));
    }

    private static void start(String name, Runnable job) {
        Thread thread = new Thread(job, name);
        thread.setDaemon(true);
        thread.start();
    }
}
