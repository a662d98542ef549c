package io.scatterloc.cli;

import io.scatterloc.usrp.Finding;
import java.io.PrintWriter;

/** The lines that {@code check} prints. Nothing can be faulted without a remedy. */
final class Checklist {
    private final PrintWriter out;
    private int warnings;
    private int failures;

    Checklist(PrintWriter out) {
        this.out = out;
    }

    void heading(String text) {
        print("\n" + text);
    }

    void note(String text) {
        print("        " + text);
    }

    void ok(String text) {
        print("  ok    " + text);
    }

    /** The daemon would run, but badly. */
    void warn(String problem, String remedy) {
        warnings++;
        print("  WARN  " + problem);
        note("remedy: " + remedy);
    }

    void warn(Finding finding) {
        warn(finding.problem(), finding.remedy());
    }

    /** The daemon would give no results. */
    void fail(String problem, String remedy) {
        failures++;
        print("  FAIL  " + problem);
        note("remedy: " + remedy);
    }

    /** Prints the totals, and says whether nothing failed. */
    boolean end() {
        heading("Failures: " + failures + ". Warnings: " + warnings + ".");
        return failures == 0;
    }

    private void print(String line) {
        out.println(line);
        out.flush();
    }
}
