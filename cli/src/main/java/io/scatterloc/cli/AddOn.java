package io.scatterloc.cli;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.KafkaSettings;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** What the fusion module adds, if it is on the class path. It is packaged apart, so that one receiver needs no Kafka. */
public interface AddOn {
    static AddOn find() {
        return ServiceLoader.load(AddOn.class).findFirst().orElseGet(Absent::new);
    }

    Callable<Integer> fuseCommand();

    /** An output that publishes observations, with its spool in a folder that the caller holds. */
    Output publisher(Site site, KafkaSettings settings, Path dataDir) throws IOException;

    /** Says what to install. */
    @Command(name = "fuse", description = "Locate tags from several receivers' observations. Needs scatterloc-fusion.")
    final class Absent implements AddOn, Callable<Integer> {
        @Unmatched
        String[] anything = {};

        @Override
        public Callable<Integer> fuseCommand() {
            return this;
        }

        @Override
        public Output publisher(Site site, KafkaSettings settings, Path dataDir) {
            throw missing("the site file's kafka section");
        }

        @Override
        public Integer call() {
            throw missing("fuse");
        }

        private static BadInputException missing(String what) {
            return new BadInputException(what
                    + " needs the add-on; install the package scatterloc-fusion, or unpack its tarball over this one");
        }
    }
}
