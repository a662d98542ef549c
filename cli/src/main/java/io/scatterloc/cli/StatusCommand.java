package io.scatterloc.cli;

import io.scatterloc.receiver.control.Daemon;
import io.scatterloc.receiver.control.Diagnosis;
import io.scatterloc.receiver.control.SupportBundle;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Say whether the daemon is well, and what to do if it is not.")
@SuppressWarnings("NullAway.Init") // picocli sets the options with defaults
final class StatusCommand extends Subcommand {
    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "data",
            description = "The daemon's folder. Default: ${DEFAULT-VALUE}.")
    private Path dataDir;

    @Option(
            names = "--bundle",
            paramLabel = "FILE",
            description = "Also write a ZIP file for a bug report, with no secrets in it.")
    private @Nullable Path bundle;

    @Option(names = "--json", description = "Print the verdict as one line of JSON.")
    private boolean json;

    @Option(
            names = "--timeout",
            paramLabel = "T",
            defaultValue = "5s",
            description = "A daemon that is silent for this long is hung. Default: ${DEFAULT-VALUE}.")
    private Duration timeout;

    @Override
    public Integer call() throws IOException {
        Daemon daemon = new Daemon(dataDir, timeout, stop());
        Diagnosis diagnosis = daemon.diagnose();
        stdout().print(json ? diagnosis.json() + "\n" : diagnosis.text());
        stdout().flush();
        if (bundle != null) {
            SupportBundle.write(bundle, daemon, diagnosis);
            stderr().println("Wrote " + bundle
                    + ". It has no secrets, but it shows the site's layout, names and addresses.");
        }
        return switch (diagnosis.state()) {
            case WELL -> ExitCode.OK;
            case UNKNOWN -> ExitCode.USAGE;
            default -> ExitCode.SOFTWARE;
        };
    }
}
