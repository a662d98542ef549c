package io.scatterloc.cli;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.OutputSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.outputs.lines.StorageEstimate;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.usrp.Finding;
import io.scatterloc.usrp.HostCheck;
import io.scatterloc.usrp.RadioConfig;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Validate a site file, print its settings, and test the host and the radio.")
@SuppressWarnings("NullAway.Init") // picocli sets the spec, the required options and those with defaults
final class CheckCommand implements Callable<Integer> {
    private static final double SECONDS_PER_DAY = 86_400;

    private final StopSignal stop;

    @Spec
    private CommandSpec spec;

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

    CheckCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException {
        if (!(packetRate > 0 && Double.isFinite(packetRate))) {
            throw new BadInputException("--packet-rate must be a positive number of packets a second");
        }
        Configuration configuration = SiteFile.readConfiguration(config);
        Map<String, RadioConfig> radios = radios(configuration);
        PrintWriter out = spec.commandLine().getOut();
        out.print("# " + config + " is valid. Its settings, defaults included:\n" + SiteFile.toYaml(configuration));
        Checklist list = new Checklist(out);
        checkOutputs(configuration, list);
        checkHost(list);
        if (radios.isEmpty()) {
            list.heading("Radio");
            list.note("none is configured, so run needs --replay; config/x440.yaml shows the radio section");
        }
        radios.forEach((id, radio) -> checkRadio(id, radio, list));
        return list.end() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Map<String, RadioConfig> radios(Configuration configuration) {
        Map<String, RadioConfig> radios = new LinkedHashMap<>();
        List<Receiver> receivers = radioOptions.named()
                ? List.of(radioOptions.receiver(configuration))
                : configuration.site().receivers();
        for (Receiver receiver : receivers) {
            if (configuration.radios().containsKey(receiver.id())) {
                radios.put(receiver.id(), RadioOptions.config(configuration, receiver));
            }
        }
        return radios;
    }

    private void checkOutputs(Configuration configuration, Checklist list) throws IOException {
        list.heading("Outputs, estimated at "
                + BigDecimal.valueOf(packetRate).stripTrailingZeros().toPlainString()
                + " packets a second (--packet-rate)");
        long caps = 0;
        for (String name : OutputSettings.NAMES) {
            FileSettings file = configuration.outputs().file(name);
            if (!file.enabled()) {
                list.note(name + ": off");
                continue;
            }
            caps += file.maxBytes();
            double bytesPerDay = StorageEstimate.bytesPerPacket(configuration.site(), name, file.compress())
                    * packetRate
                    / file.every()
                    * SECONDS_PER_DAY;
            list.note(format(
                    "%s: %.0f MB a day, so the cap of %.0f MB holds %.2f days",
                    name, bytesPerDay / 1e6, file.maxBytes() / 1e6, file.maxBytes() / bytesPerDay));
        }
        HistorySettings history = configuration.services().history();
        caps += history.enabled() ? history.maxBytes() : 0;
        list.note(
                history.enabled()
                        ? format(
                                "history: up to %.0f MB and %.1f days",
                                history.maxBytes() / 1e6, history.maxAge().toSeconds() / SECONDS_PER_DAY)
                        : "history: off");
        if (configuration.archive().enabled()) {
            long archiveBytes = configuration.archive().maxBytes();
            caps += archiveBytes;
            list.note(format("archive: up to %.0f MB", archiveBytes / 1e6));
        }
        Path existing = Disks.existing(dataDir);
        long free = Disks.freeBytes(dataDir);
        String room =
                format("the caps total %.1f GB, and the disk of %s has %.1f GB free", caps / 1e9, dataDir, free / 1e9);
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            list.fail(
                    existing + " is not a folder that this user can write",
                    "choose another --data-dir, or change its owner");
        } else if (caps > free) {
            list.warn(
                    room,
                    "lower the max_mb of outputs, history or archive, or free some space, unless earlier results make up the difference");
        } else {
            list.ok(room);
        }
    }

    private static void checkHost(Checklist list) {
        list.heading("Host");
        Kernels kernels = Kernels.best();
        String java = "Java " + Runtime.version().feature() + ", " + kernels.description();
        if (kernels.vectorised()) {
            list.ok(java);
        } else {
            list.warn(java, "use a CPU with SIMD, and start with bin/scatterloc, which turns the Vector API on");
        }
        int processors = Runtime.getRuntime().availableProcessors();
        if (processors > 1) {
            list.ok(processors + " processors");
        } else {
            list.warn("one processor must both read the radio and decode", "give the process at least two");
        }
    }

    private void checkRadio(String id, RadioConfig radio, Checklist list) {
        list.heading("Radio of " + id + " (" + radio.deviceArgs() + ")");
        list.note(radio.channels().size() + " channels on " + radio.streamers()
                + (radio.streamers() == 1 ? " streamer" : " streamers") + " (radio.streamers)");
        List<Finding> findings = HostCheck.findings(radio);
        findings.forEach(list::warn);
        if (findings.isEmpty()) {
            list.ok("nothing found against the host's settings");
        }
        if (noRadio) {
            list.note("not opened, because of --no-radio");
        } else {
            RadioTrial.run(radio, list, stop);
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation's library is not a dependency
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
