package io.scatterloc.cli;

import io.scatterloc.receiver.service.StopSignal;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What a command gets from the command line that runs it. Its {@code call} returns the exit status. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @ParentCommand
    private Main main;

    protected final StopSignal stop() {
        return main.stop;
    }

    final PrintWriter stdout() {
        return spec.commandLine().getOut();
    }

    final PrintWriter stderr() {
        return spec.commandLine().getErr();
    }
}
