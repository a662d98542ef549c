package io.scatterloc.distribution;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A child process with a log, which may serve HTTP on a loopback port of its own choice. */
final class Server implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(120);

    private final Process process;
    private final Path log;
    private String address = "";

    Server(ProcessBuilder command, Path log) throws IOException {
        this.log = log;
        process = command.redirectOutput(log.toFile()).start();
    }

    /** Waits for a log line that holds {@code lead} and then the address. */
    String awaitAddress(String lead) throws Exception {
        Pattern line = Pattern.compile(Pattern.quote(lead) + ".*(127\\.0\\.0\\.1:[1-9]\\d*).*\n");
        await("its address", () -> {
            Matcher found = line.matcher(Files.readString(log));
            address = found.find() ? found.group(1) : "";
            return !address.isEmpty();
        });
        return address;
    }

    void await(String what, Callable<Boolean> done) throws Exception {
        long start = System.nanoTime();
        while (!done.call()) {
            if (!process.isAlive() || System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("Waited in vain for " + what + ". The log:\n" + Files.readString(log));
            }
            Thread.sleep(100);
        }
    }

    /** The body, whatever the status. */
    String get(String path) throws IOException {
        HttpURLConnection http = (HttpURLConnection)
                URI.create("http://" + address + path).toURL().openConnection(Proxy.NO_PROXY);
        http.setRequestProperty("Accept", "text/plain");
        http.setReadTimeout((int) PATIENCE.toMillis());
        try (InputStream body = http.getResponseCode() < 400 ? http.getInputStream() : http.getErrorStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    int waitFor() throws InterruptedException {
        return process.waitFor();
    }

    /** Sends SIGTERM, and returns the exit status. */
    int stop() throws InterruptedException {
        process.destroy();
        return process.waitFor();
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    /** As kill -9 does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
