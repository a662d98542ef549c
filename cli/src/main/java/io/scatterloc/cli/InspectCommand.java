package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.tools.inspection.Inspector;
import io.scatterloc.tools.inspection.report.InspectionReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Find what a capture holds, and the site-file lines that would decode it.")
@SuppressWarnings("NullAway.Init") // picocli sets the capture
final class InspectCommand extends Subcommand {
    private static final Duration SHORTEST = Duration.ofMillis(10);
    private static final Duration LONGEST = Duration.ofSeconds(60);

    @Option(names = "--config", paramLabel = "SITE", description = "The site file to hold against it, right or wrong.")
    private @Nullable Path config;

    @Option(
            names = "--out",
            paramLabel = "REPORT.html",
            description = "The report (default: the capture's name and -inspection.html, here).")
    private @Nullable Path out;

    @Option(names = "--overwrite", description = "Replace an earlier report.")
    private boolean overwrite;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How much of the capture's start to read (default: 0.5).")
    private Duration length = Duration.ofMillis(500);

    @Mixin
    private CaptureOptions captureOptions = new CaptureOptions();

    @Parameters(arity = "1..*", paramLabel = "CAPTURE", description = "A SigMF capture, or raw files.")
    private List<Path> paths;

    @Override
    public Integer call() throws IOException {
        if (length.compareTo(SHORTEST) < 0 || length.compareTo(LONGEST) > 0) {
            throw new BadInputException("--seconds must be from 0.01 to 60");
        }
        if (config != null && !(Files.isRegularFile(config) && Files.isReadable(config))) {
            throw new BadInputException(
                    "cannot read the site file " + config + "; check the path, or leave --config out");
        }
        CaptureFiles capture = captureOptions.one(paths);
        Path page = out != null ? out : Path.of(capture.name() + "-inspection.html");
        checkWritable(page);
        InspectionReport report =
                new InspectionReport(Inspector.inspect(capture, config, length.toNanos() / 1e9, stop()::raised));
        stdout().print(report.text());
        stdout().flush();
        try {
            Files.writeString(
                    page,
                    report.html(),
                    StandardOpenOption.TRUNCATE_EXISTING,
                    overwrite ? StandardOpenOption.CREATE : StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new IOException("cannot write " + page + " (" + e + ")", e);
        }
        stderr().println("The report with plots is " + page);
        stderr().flush();
        return ExitCode.OK;
    }

    private void checkWritable(Path page) {
        if (Files.isDirectory(page)) {
            throw new BadInputException(page + " is a folder; give --out a file's name");
        }
        if (!overwrite && Files.exists(page, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(page + " exists already; choose another name with --out, or pass --overwrite");
        }
        Path folder = page.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException("cannot write into " + folder + "; choose another place with --out");
        }
    }
}
