package io.scatterloc.receiver.monitor;

import java.io.PrintWriter;

/** The lines that {@code check} prints. Nothing can be faulted without a remedy. */
public final class Checklist {
    private final PrintWriter out;
    private int warnings;
    private int failures;

    public Checklist(PrintWriter out) {
        this.out = out;
    }

    public void heading(String text) {
        print("\n" + text);
    }

    public void note(String text) {
        print("        " + text);
    }

    public void ok(String text) {
        print("  ok    " + text);
    }

    /** The daemon would run, but badly. */
    public void warn(String problem, String remedy) {
        warnings++;
        print("  WARN  " + problem);
        note("remedy: " + remedy);
    }

    /** The daemon would give no results. */
    public void fail(String problem, String remedy) {
        failures++;
        print("  FAIL  " + problem);
        note("remedy: " + remedy);
    }

    /** Prints the totals, and says whether nothing failed. */
    public boolean end() {
        heading("Failures: " + failures + ". Warnings: " + warnings + ".");
        return failures == 0;
    }

    private void print(String line) {
        out.println(line);
        out.flush();
    }
}
