package io.scatterloc.fusion.cli;

import io.scatterloc.cli.Subcommand;
import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.serve.FuseWork;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.Words;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.KafkaSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.lines.FolderLock;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.service.Service;
import io.scatterloc.receiver.service.SiteSource;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "fuse", description = "Locate tags from the observations that several receivers publish to Kafka.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options and those with defaults
final class FuseCommand extends Subcommand {
    private static final Logger LOG = LoggerFactory.getLogger(FuseCommand.class);

    @Option(
            names = "--config",
            required = true,
            paramLabel = "SITE",
            description = "The site file, with a kafka section.")
    private Path config;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            defaultValue = Service.DEFAULT_ADDRESS,
            description = "For the map, the API, metrics and health. Default: ${DEFAULT-VALUE}.")
    private InetSocketAddress listen;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "data",
            description = "Folder for this instance's history. Default: ${DEFAULT-VALUE}.")
    private Path dataDir;

    @Option(
            names = "--locator",
            paramLabel = "NAME",
            description = "Position by ${COMPLETION-CANDIDATES}. One that takes likelihoods must be the receivers'"
                    + " locator too. Default: as in the site file.")
    private LocatorSettings.@Nullable Method locator;

    @Option(names = "--pool", paramLabel = "N", description = "Locate a tag from its last N packets together.")
    private int pool = 1;

    @Option(
            names = "--mqtt",
            description = "Publish the whole site to the site file's MQTT broker. Give it to one instance.")
    private boolean mqtt;

    @Option(names = "--duration", paramLabel = "T", description = "Stop after this long, such as 20s or 10m.")
    private @Nullable Duration duration;

    @Override
    public Integer call() throws IOException, InterruptedException {
        SiteSource source = SiteSource.listening(config, this::withFlags, stop());
        Configuration configuration = source.read();
        Services services = configuration.services();
        Site site = configuration.site();
        KafkaSettings kafka = services.fusion().kafka().orElseThrow();
        Cluster cluster = new Cluster(kafka);
        try (FolderLock lock = FolderLock.take(dataDir);
                Service service = new Service(listen, services.http())) {
            LOG.info(
                    "{}: fusing {} receivers from {} with {}, into {}",
                    StartupLog.version(),
                    site.receivers().size(),
                    cluster.observations(),
                    Words.of(site.processing().locator().method()),
                    dataDir);
            service.run(
                    new Service.Publication(
                            configuration,
                            dataDir,
                            kafka.prefix(),
                            Map.of("folder", lock.upkeep()),
                            Optional.empty(),
                            Optional.of(source)),
                    context -> new FuseWork(context, cluster, dataDir),
                    duration,
                    stop());
        }
        return ExitCode.OK;
    }

    private Configuration withFlags(Configuration written) {
        Services services = written.services();
        if (services.fusion().kafka().isEmpty()) {
            throw new BadInputException(config
                    + " names no broker; add \"kafka: {bootstrap_servers: HOST:PORT}\", as docs/scaling.md shows");
        }
        if (mqtt && services.mqtt().isEmpty()) {
            throw new BadInputException("--mqtt needs an mqtt section in " + config);
        } else if (!mqtt && services.mqtt().isPresent()) {
            LOG.info("This instance does not publish to MQTT; give one of them --mqtt");
        }
        Processing given = written.site().processing().withPool(pool);
        return written.withSite(written.site().withProcessing(locator == null ? given : given.with(locator)))
                .withServices(mqtt ? services : services.withoutMqtt());
    }
}
