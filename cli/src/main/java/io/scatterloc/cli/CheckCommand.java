package io.scatterloc.cli;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.monitor.Checklist;
import io.scatterloc.receiver.service.Preflight;
import io.scatterloc.receiver.source.RadioPlan;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "check", description = "Validate a site file, print its settings, and test the host and the radio.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options and those with defaults
final class CheckCommand extends Subcommand {

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "data",
            description = "Where run will write. Default: ${DEFAULT-VALUE}.")
    private Path dataDir;

    @Option(
            names = "--packet-rate",
            paramLabel = "N",
            defaultValue = "333",
            description = "Packets a second from all tags. Default: ${DEFAULT-VALUE}, which is 100 tags every 300 ms.")
    private double packetRate;

    @Option(names = "--no-radio", description = "Leave the radio alone, as when the daemon is using it.")
    private boolean noRadio;

    @Mixin
    private RadioOptions radioOptions = new RadioOptions();

    @Override
    public Integer call() throws IOException {
        if (!(packetRate > 0 && Double.isFinite(packetRate))) {
            throw new BadInputException("--packet-rate must be a positive number of packets a second");
        }
        Configuration configuration = SiteFile.readConfiguration(config);
        Map<String, RadioPlan> radios = radios(configuration);
        PrintWriter out = stdout();
        out.print("# " + config + " is valid. Its settings, defaults included:\n" + SiteFile.toYaml(configuration));
        Checklist list = new Checklist(out);
        Preflight.checkSite(configuration, list);
        Preflight.checkOutputs(configuration, dataDir, packetRate, list);
        Preflight.checkHost(list);
        if (radios.isEmpty()) {
            list.heading("Radio");
            list.note("none is configured, so run needs --replay; config/x440.yaml shows the radio section");
        }
        radios.forEach((id, radio) -> Preflight.checkRadio(id, radio, noRadio, list, stop()));
        return list.end() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Map<String, RadioPlan> radios(Configuration configuration) {
        Map<String, RadioPlan> radios = new LinkedHashMap<>();
        List<Receiver> receivers = radioOptions.named()
                ? List.of(radioOptions.receiver(configuration))
                : configuration.site().receivers();
        for (Receiver receiver : receivers) {
            if (configuration.radios().containsKey(receiver.id())) {
                radios.put(receiver.id(), new RadioPlan(configuration, receiver));
            }
        }
        return radios;
    }
}
