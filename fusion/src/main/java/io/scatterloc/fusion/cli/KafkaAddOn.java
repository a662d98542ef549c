package io.scatterloc.fusion.cli;

import io.scatterloc.cli.AddOn;
import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.publish.KafkaOutput;
import io.scatterloc.model.service.KafkaSettings;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;

/** What the receiver finds when this module is on its class path. */
public final class KafkaAddOn implements AddOn {
    @Override
    public Callable<Integer> fuseCommand() {
        return new FuseCommand();
    }

    @Override
    public Output publisher(Site site, KafkaSettings settings, Path dataDir) throws IOException {
        return new KafkaOutput(site, new Cluster(settings), dataDir);
    }
}
