package io.scatterloc.receiver.service;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/**
 * Where a service's settings come from, at its start and at each reload.
 *
 * @param flags lays the command's flags over what the file says; it may refuse with a {@code BadInputException}
 */
public record SiteSource(Path file, UnaryOperator<Configuration> flags, Hangup hangup) {
    /** From now on SIGHUP asks for a reload, which waits until the service is at work. */
    public static SiteSource listening(Path file, UnaryOperator<Configuration> flags, StopSignal stop) {
        stop.hangup().listen();
        return new SiteSource(file, flags, stop.hangup());
    }

    public Configuration read() {
        return flags.apply(SiteFile.readConfiguration(file));
    }
}
