package io.scatterloc.cli;

import io.scatterloc.dsp.kernel.KernelPrimer;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.formats.loop.SampleFormat;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.receiver.monitor.LogSetup;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.StageFailure;
import io.scatterloc.receiver.service.ExitGuard;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.simulator.Room;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Exit status: 0 done, 1 failed while running, 2 bad usage, configuration or input. */
@Command(
        name = "scatterloc",
        description = "Locates backscatter tags in real time.",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class)
public final class Main {
    private static final long STOP_DEADLINE_MILLIS = 4500;
    private static final int OVERDUE = -1;
    private static final Duration PRIMING_LIMIT = Duration.ofSeconds(3);
    private static final Set<String> STREAMING = Set.of("run", "process", "demo", "calibrate");

    final StopSignal stop;

    private Main(StopSignal stop) {
        this.stop = stop;
    }

    public static void main(String[] args) {
        ExitGuard.enable();
        StopSignal stop = new StopSignal();
        String command = args.length > 0 ? args[0] : "";
        // A SIGHUP that came while picocli starts would otherwise end a daemon with status 0.
        if (command.equals("run") || command.equals("fuse")) {
            stop.hangup().listen();
        }
        if (STREAMING.contains(command)) {
            beginPriming();
        }
        CompletableFuture<Integer> status = new CompletableFuture<>();
        // On SIGTERM or SIGINT the JVM would exit with 143 or 130. The hook lets the command drain and set the status.
        Thread hook = new Thread(
                () -> {
                    stop.raise();
                    Runtime.getRuntime()
                            .halt(status.completeOnTimeout(OVERDUE, STOP_DEADLINE_MILLIS, TimeUnit.MILLISECONDS)
                                    .thenApply(code -> code == OVERDUE ? ExitGuard.status() : code)
                                    .join());
                },
                "shutdown");
        Runtime.getRuntime().addShutdownHook(hook);
        int code = ExitCode.SOFTWARE;
        CommandLine commands = commandLine(stop, command)
                .setOut(new StandardOutput())
                .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8));
        try {
            code = commands.execute(args);
        } catch (Error e) {
            code = explain(e, commands.getErr());
        } finally {
            LogSetup.close();
            status.complete(code);
        }
        if (withdraw(hook)) {
            System.exit(code);
        }
    }

    /** All commands, for a caller that runs them within its own JVM. */
    public static CommandLine commandLine(StopSignal stop) {
        return commandLine(stop, "");
    }

    /** Reading a command's options by reflection is slow, so if one is named, the others are left out. */
    private static CommandLine commandLine(StopSignal stop, String named) {
        List<Object> all = List.of(
                new DemoCommand(),
                new RunCommand(),
                new StatusCommand(),
                new ProcessCommand(),
                AddOn.find().fuseCommand(),
                new CalibrateCommand(stop),
                new LocateCommand(),
                new EstimateCommand(),
                new SimulateCommand(),
                new WaveformCommand(),
                new EvaluateCommand(),
                new PlanCommand(),
                new RecordCommand(),
                new InspectCommand(),
                new CheckCommand(),
                new ExportCommand(),
                new CommandLine.HelpCommand());
        List<Object> chosen = all.stream()
                .filter(command ->
                        command.getClass().getAnnotation(Command.class).name().equals(named))
                .toList();
        CommandLine commands = new CommandLine(new Main(stop));
        (chosen.isEmpty() || named.equals("help") ? all : chosen).forEach(commands::addSubcommand);
        return commands.setExpandAtFiles(false)
                .registerConverter(Duration.class, Arguments::duration)
                .registerConverter(InetSocketAddress.class, Arguments::address)
                .registerConverter(Instant.class, Arguments::time)
                .registerConverter(Keying.class, Arguments.choice(Keying.class))
                .registerConverter(SampleFormat.class, Arguments.choice(SampleFormat.class))
                .registerConverter(Room.class, Arguments.choice(Room.class))
                .registerConverter(EstimatorSettings.Method.class, Arguments.choice(EstimatorSettings.Method.class))
                .registerConverter(LocatorSettings.Method.class, Arguments.choice(LocatorSettings.Method.class))
                .setExecutionStrategy(Main::execute)
                .setParameterExceptionHandler((e, args) -> badUsage(e))
                .setExecutionExceptionHandler((e, command, parsed) -> explain(e, command.getErr()));
    }

    /** Has the kernels compiled while the command is still setting itself up. */
    private static void beginPriming() {
        Thread thread = new Thread(() -> KernelPrimer.prime(Kernels.best(), PRIMING_LIMIT), "primer");
        thread.setDaemon(true);
        thread.start();
    }

    /** A command whose output was lost has failed, whatever it returns. */
    private static int execute(CommandLine.ParseResult parsed) {
        int status = new CommandLine.RunLast().execute(parsed);
        CommandLine commands = parsed.commandSpec().commandLine();
        if (!commands.getOut().checkError()) {
            return status;
        }
        return explain(new IOException(StandardOutput.failure(commands.getOut())), commands.getErr());
    }

    /** The hook's halt would cut other hooks short, such as a flight recording's, so a normal exit goes without it. */
    private static boolean withdraw(Thread hook) {
        try {
            return Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyRunning) {
            return false;
        }
    }

    private static int badUsage(ParameterException e) {
        PrintWriter err = e.getCommandLine().getErr();
        err.println("scatterloc: " + e.getMessage());
        UnmatchedArgumentException.printSuggestions(e, err);
        err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    /** Only a fault in the program gets a stack trace. */
    private static int explain(Throwable thrown, PrintWriter err) {
        Throwable cause = thrown instanceof StageFailure && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof BadInputException) {
            err.println("scatterloc: " + cause.getMessage());
            return ExitCode.USAGE;
        }
        if (cause instanceof OutOfMemoryError) {
            err.println("scatterloc: out of memory (" + cause.getMessage() + "); shorten --buffer, or raise -Xmx or"
                    + " -XX:MaxDirectMemorySize in SCATTERLOC_OPTS");
            return ExitCode.SOFTWARE;
        }
        err.println("scatterloc: " + thrown.getMessage());
        if (!(cause instanceof IOException || cause instanceof UncheckedIOException)) {
            cause.printStackTrace(err);
        }
        err.flush();
        return ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {StartupLog.version()};
        }
    }
}
