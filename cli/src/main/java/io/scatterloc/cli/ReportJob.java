package io.scatterloc.cli;

import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.ExitCode;

/** Runs a long job behind a progress bar, and prints and saves its report unless it is stopped first. */
final class ReportJob {
    /** It may write long files as drafts into the folder. */
    interface Job {
        Report run(Progress progress, ReportFolder folder) throws IOException;
    }

    private ReportJob() {}

    /** Returns the exit status. */
    static int run(Subcommand command, Job job, ReportFolder destination, Path page) throws IOException {
        try {
            return runAndSave(command, job, destination, page);
        } finally {
            destination.discardDrafts();
        }
    }

    private static int runAndSave(Subcommand command, Job job, ReportFolder destination, Path page) throws IOException {
        ProgressBar bar = new ProgressBar(command.stderr(), ProgressBar.onTerminal());
        Report report;
        try {
            report = job.run(
                    (share, detail) -> {
                        if (command.stop().raised()) {
                            throw new CancellationException();
                        }
                        bar.show(share, detail);
                    },
                    destination);
            bar.show(1, "done");
        } catch (CancellationException stopped) {
            bar.end();
            command.stderr().println("scatterloc: stopped early; no report was written");
            return ExitCode.SOFTWARE;
        } finally {
            bar.end();
        }
        command.stdout().print(report.summary());
        command.stdout().flush();
        destination.save(report);
        command.stderr().println("The report is " + page);
        return ExitCode.OK;
    }
}
