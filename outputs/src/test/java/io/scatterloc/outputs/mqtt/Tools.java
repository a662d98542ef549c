package io.scatterloc.outputs.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The host's programs, and waiting for what they do. */
final class Tools {
    private Tools() {}

    /** Skips the test if the program is missing, or fails it under {@code -Dscatterloc.requireTools=true}. */
    static String find(String program) {
        for (String folder : (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator)) {
            if (Files.isExecutable(Path.of(folder, program))) {
                return Path.of(folder, program).toString();
            }
        }
        String reason = program + " is missing; on Debian: apt install mosquitto openssl";
        if (Boolean.getBoolean("scatterloc.requireTools")) {
            throw new AssertionError(reason);
        }
        System.err.println("Skipping a test of MQTT: " + reason);
        return abort(reason);
    }

    static void run(Path folder, String... words) throws IOException, InterruptedException {
        String[] command = words.clone();
        command[0] = find(words[0]);
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor())
                .as("%s printed:%n%s", Arrays.asList(words), printed)
                .isZero();
    }

    /** Writes {@code name.pem} and {@code name.key}, self-signed unless the options name a CA. */
    static void certificate(Path folder, String name, String options) throws IOException, InterruptedException {
        String command = "openssl req -x509 -nodes -days 2 -subj /CN=%s -out %<s.pem -keyout %<s.key %s";
        run(folder, command.formatted(name, options).split(" "));
    }

    static void await(String what, BooleanSupplier condition) throws InterruptedException {
        long deadlineNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadlineNanos > 0) {
                throw new AssertionError("Gave up waiting for " + what);
            }
            Thread.sleep(5);
        }
    }
}
