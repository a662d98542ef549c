package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** The daemon that holds a data folder, as a command reaches it. */
public final class Daemon {
    private static final String START = "start it, as with 'systemctl start scatterloc', or check --data-dir";

    private final Path folder;
    private final Duration patience;
    private final BooleanSupplier stop;

    /** Why no daemon answers. */
    static final class Unreachable extends IOException {
        private static final long serialVersionUID = 1;

        final transient Diagnosis diagnosis;

        Unreachable(Path folder, Diagnosis.State state, String problem, String remedy) {
            super(folder + ": " + problem + "; " + remedy);
            diagnosis = Diagnosis.of(state, "no answer from a daemon in " + folder, problem, remedy);
        }
    }

    /** @param patience how long the daemon may be silent before it counts as hung */
    public Daemon(Path folder, Duration patience, BooleanSupplier stop) {
        this.folder = folder;
        this.patience = patience;
        this.stop = stop;
    }

    /** The daemon's own verdict, or what the folder shows of why it gives none. */
    public Diagnosis diagnose() throws IOException {
        try {
            return Diagnosis.fromJson(ask("status"));
        } catch (Unreachable e) {
            return e.diagnosis;
        }
    }

    Path folder() {
        return folder;
    }

    JsonNode ask(String what) throws IOException {
        try (Wire wire = connect()) {
            return ask(wire, Wire.message().put("ask", what));
        }
    }

    /** Sends the first request on a connection, and returns the answer. */
    JsonNode ask(Wire wire, JsonNode request) throws IOException {
        JsonNode answer;
        try {
            wire.send(request);
            answer = wire.receive();
        } catch (SocketTimeoutException e) {
            throw hung();
        } catch (InterruptedIOException stopped) {
            throw stopped;
        } catch (IOException e) {
            throw new Unreachable(
                    folder,
                    Diagnosis.State.STOPPING,
                    "the daemon hung up: " + e.getMessage(),
                    "ask again, since it may have been ending");
        }
        return checked(answer);
    }

    /** Throws the daemon's refusal, if the message is one. */
    static JsonNode checked(JsonNode answer) throws IOException {
        if (answer.path("bad_input").asBoolean()) {
            throw new BadInputException(answer.path("error").asText());
        }
        if (answer.has("error")) {
            throw new IOException(answer.path("error").asText());
        }
        return answer;
    }

    Wire connect() throws IOException {
        Path socket = folder.resolve(ControlSocket.FILE);
        if (Files.isRegularFile(folder)) {
            throw new Unreachable(
                    folder, Diagnosis.State.UNKNOWN, "this is a file, not a folder", "give the daemon's --data-dir");
        }
        try {
            Files.readAttributes(socket, BasicFileAttributes.class);
        } catch (NoSuchFileException e) {
            throw absent();
        } catch (AccessDeniedException e) {
            throw forbidden();
        }
        if (!Files.isWritable(socket)) {
            throw forbidden();
        }
        try {
            return new Wire(ControlSocket.connect(folder), patience, stop);
        } catch (ConnectException e) {
            throw holder().isPresent()
                    ? absent()
                    : new Unreachable(
                            folder,
                            Diagnosis.State.KILLED,
                            "the daemon ended without stopping: it was killed, or crashed, or the host went down",
                            "look for the cause in its log and in 'journalctl -k', such as a lack of memory, and start it again");
        } catch (SocketException e) {
            // A full backlog is left by earlier callers whom a stopped process never took.
            if (Files.exists(socket)) {
                throw hung();
            }
            throw absent();
        }
    }

    private Unreachable absent() {
        if (!Files.isDirectory(folder)) {
            return new Unreachable(folder, Diagnosis.State.STOPPED, "there is no such folder", START);
        }
        return holder().map(holder -> new Unreachable(
                        folder,
                        Diagnosis.State.UNKNOWN,
                        holder + " holds the folder, but does not listen in it",
                        "if it is a daemon, its log says why, or it is an older version and needs a restart"))
                .orElseGet(() -> new Unreachable(folder, Diagnosis.State.STOPPED, "no daemon holds the folder", START));
    }

    private Unreachable forbidden() {
        return new Unreachable(
                folder,
                Diagnosis.State.UNKNOWN,
                "this user has no rights to the folder or its socket",
                "use sudo, or join the folder's group, which is scatterloc for the packaged service");
    }

    private Unreachable hung() {
        return new Unreachable(
                folder,
                Diagnosis.State.HUNG,
                holder().orElse("the daemon") + " is there, but does not answer",
                "see with 'ps' whether it is stopped (T), which 'kill -CONT' ends, or waits for a disk (D); otherwise restart it");
    }

    /** Asks the kernel who has the folder's lock, since trying the lock could turn a starting daemon away. */
    private Optional<String> holder() {
        try {
            Map<String, Object> lock = Files.readAttributes(folder.resolve(".scatterloc.lock"), "unix:dev,ino");
            long device = (Long) lock.getOrDefault("dev", 0L);
            String file = String.format(
                    Locale.ROOT,
                    "%02x:%02x:%s",
                    (device >> 8) & 0xfff,
                    (device & 0xff) | ((device >> 12) & 0xfff00),
                    lock.get("ino"));
            return Pattern.compile("WRITE +(\\d+) " + file + " ")
                    .matcher(Files.readString(Path.of("/proc/locks")))
                    .results()
                    .map(found -> "process " + found.group(1))
                    .findFirst();
        } catch (IOException | UnsupportedOperationException unknown) {
            return Optional.empty();
        }
    }
}
