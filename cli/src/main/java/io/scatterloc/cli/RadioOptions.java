package io.scatterloc.cli;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Picks the radio that a command drives. */
final class RadioOptions {
    @Option(names = "--receiver", paramLabel = "ID", description = "Whose radio to use, if the site has several.")
    private @Nullable String id;

    boolean named() {
        return id != null;
    }

    /** The receiver named, or else the only one with a radio. */
    Receiver receiver(Configuration configuration) {
        List<Receiver> all = configuration.site().receivers();
        if (id != null) {
            return all.stream()
                    .filter(each -> each.id().equals(id))
                    .findFirst()
                    .orElseThrow(() ->
                            new BadInputException("the site has no receiver '" + id + "'; choose from " + ids(all)));
        }
        List<Receiver> radios = all.stream()
                .filter(each -> configuration.radios().containsKey(each.id()))
                .toList();
        if (radios.size() > 1) {
            throw new BadInputException("the site has several radios; choose with --receiver from " + ids(radios));
        }
        return (radios.isEmpty() ? all : radios).get(0);
    }

    private static List<String> ids(List<Receiver> receivers) {
        return receivers.stream().map(Receiver::id).toList();
    }
}
