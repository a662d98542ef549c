package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The build's products, and the host's programs that examine them. */
final class Programs {
    static final Path CHECKOUT =
            Path.of(System.getProperty("scatterloc.checkout")).normalize();
    static final Path TARBALL = Path.of(System.getProperty("scatterloc.tarball"));
    static final Path FUSION_TARBALL = Path.of(System.getProperty("scatterloc.fusionTarball"));
    static final Path FUSION_DEB = Path.of(System.getProperty("scatterloc.fusionDeb"));
    static final Path DEB = Path.of(System.getProperty("scatterloc.deb"));

    private Programs() {}

    static void require(String program, String debianPackage) {
        boolean found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
        require(found, program, debianPackage);
    }

    /** Skips the test if something is missing, or fails it under {@code -Dscatterloc.requireTools=true}. */
    static void require(boolean found, String what, String debianPackage) {
        if (!found) {
            String reason = what + " is missing; on Debian: apt install " + debianPackage;
            if (Boolean.getBoolean("scatterloc.requireTools")) {
                throw new AssertionError(reason);
            }
            System.err.println("Skipping a test of the deployment: " + reason);
            abort(reason);
        }
    }

    static ProcessBuilder command(Object... words) {
        ProcessBuilder command =
                new ProcessBuilder(Arrays.stream(words).map(Object::toString).toList());
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().remove("NOTIFY_SOCKET");
        return command.redirectErrorStream(true);
    }

    static String run(Object... words) throws IOException, InterruptedException {
        return run(command(words));
    }

    /** Asserts that the program succeeds, and returns what it printed. */
    static String run(ProcessBuilder command) throws IOException, InterruptedException {
        Path log = Files.createTempFile("scatterloc", ".log");
        try (Server program = new Server(command, log)) {
            int status = program.waitFor();
            String printed = Files.readString(log);
            assertThat(status).as("%s printed:%n%s", command.command(), printed).isZero();
            return printed;
        } finally {
            Files.delete(log);
        }
    }
}
