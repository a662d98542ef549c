package io.scatterloc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;

/** A bar that is redrawn in place on a terminal. Anywhere else it is a line for each tenth, so that logs stay short. */
final class ProgressBar {
    private static final int WIDTH = 30;

    private final PrintWriter out;
    private final boolean terminal;
    private int shownTenths = -1;
    private boolean lineOpen;

    ProgressBar(PrintWriter out, boolean terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    /** Whether standard error is a terminal. The JDK only answers for standard input and output. */
    static boolean onTerminal() {
        try {
            String device = Path.of("/proc/self/fd/2").toRealPath().toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException pipeOrNoProc) {
            return false;
        }
    }

    void show(double share, String detail) {
        int tenths = (int) (10 * share);
        if (!terminal && tenths == shownTenths) {
            return;
        }
        shownTenths = tenths;
        int done = (int) (WIDTH * share);
        String line = String.format(
                Locale.ROOT,
                "[%s%s] %3d%%  %s",
                "#".repeat(done),
                "-".repeat(WIDTH - done),
                (int) (100 * share),
                detail);
        out.print(terminal ? "\r" + line + "\033[K" : line + "\n");
        out.flush();
        lineOpen = terminal;
    }

    void end() {
        if (lineOpen) {
            out.println();
            out.flush();
            lineOpen = false;
        }
    }
}
