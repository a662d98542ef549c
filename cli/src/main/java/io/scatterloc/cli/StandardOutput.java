package io.scatterloc.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicReference;

/** Standard output in UTF-8, whatever the locale. Unlike {@code System.out}, it keeps the cause of a failed write. */
final class StandardOutput extends PrintWriter {
    private final AtomicReference<String> cause;

    StandardOutput() {
        this(new FileOutputStream(FileDescriptor.out), new AtomicReference<>(""));
    }

    private StandardOutput(OutputStream target, AtomicReference<String> cause) {
        super(
                new FilterOutputStream(target) {
                    @Override
                    public void write(byte[] bytes, int from, int count) throws IOException {
                        try {
                            target.write(bytes, from, count);
                        } catch (IOException e) {
                            cause.compareAndSet("", ": " + e.getMessage());
                            throw e;
                        }
                    }
                },
                true,
                StandardCharsets.UTF_8);
        this.cause = cause;
    }

    /** Describes the loss of what was printed to this writer. */
    static String failure(PrintWriter out) {
        return "cannot write to standard output" + (out instanceof StandardOutput own ? own.cause.get() : "");
    }
}
