package io.scatterloc.cli;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.receiver.service.RadioRecording;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "record", description = "Write the radio's raw samples as a SigMF recording.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options and those with defaults
final class RecordCommand extends Subcommand {

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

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
            description = "Signal that may wait for the disk, within 1 GiB. Default: ${DEFAULT-VALUE}.")
    private Duration buffer;

    @Mixin
    private RadioOptions radioOptions = new RadioOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration = SiteFile.readConfiguration(config);
        RadioRecording recording =
                new RadioRecording(configuration, radioOptions.receiver(configuration), out, duration);
        ProgressBar bar = new ProgressBar(stderr(), ProgressBar.onTerminal());
        return recording.run(buffer, bar::show, bar::end, stop()) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
