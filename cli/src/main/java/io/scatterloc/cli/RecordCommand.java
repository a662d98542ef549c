package io.scatterloc.cli;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.receiver.control.Daemon;
import io.scatterloc.receiver.control.LiveRecording;
import io.scatterloc.receiver.service.RadioRecording;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "record",
        description = "Write raw samples as a SigMF recording, from the radio or from a running daemon.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options and those with defaults
final class RecordCommand extends Subcommand {

    /** The daemon ends a recording itself after 5 s without samples. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @Option(names = "--config", paramLabel = "SITE", description = "The site file, to open the radio itself.")
    private @Nullable Path config;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "A running daemon's folder, to copy its stream.")
    private @Nullable Path dataDir;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "NAME",
            description = "Writes NAME.sigmf-data and NAME.sigmf-meta.")
    private Path out;

    @Option(
            names = "--duration",
            paramLabel = "T",
            defaultValue = "1s",
            description = "Length, gaps included. Default: ${DEFAULT-VALUE}.")
    private Duration duration;

    @Option(
            names = "--buffer",
            paramLabel = "T",
            defaultValue = "500ms",
            description =
                    "Signal that may wait for the disk, within 1 GiB, or 512 MiB in a daemon. Default: ${DEFAULT-VALUE}.")
    private Duration buffer;

    @Mixin
    private RadioOptions radioOptions = new RadioOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        ProgressBar bar = new ProgressBar(stderr(), ProgressBar.onTerminal());
        if (dataDir != null) {
            if (config != null || radioOptions.named()) {
                throw new BadInputException(
                        "--data-dir takes the stream as its daemon has it; leave out --config and --receiver");
            }
            LiveRecording live = new LiveRecording(new Daemon(dataDir, PATIENCE, stop()), out, duration);
            return live.run(buffer, bar::show, bar::end, stop()) ? ExitCode.OK : ExitCode.SOFTWARE;
        }
        if (config == null) {
            throw new BadInputException(
                    "give --data-dir to record from a running daemon, or --config to open the radio");
        }
        Configuration configuration = SiteFile.readConfiguration(config);
        RadioRecording recording =
                new RadioRecording(configuration, radioOptions.receiver(configuration), out, duration);
        return recording.run(buffer, bar::show, bar::end, stop()) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
