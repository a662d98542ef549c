package io.scatterloc.formats.sigmf;

import io.scatterloc.formats.NativeMemory;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Lends blocks a view of a file's pages in place of a copy. At 2 GB a second, reading costs more than folding does.
 *
 * <p>The file is mapped one window at a time, and a window is unmapped once every buffer that it was lent to has been
 * filled anew, so memory stays constant. All of that happens on the source's thread.
 */
final class MappedWindows {
    private static final int WINDOW_BYTES = 32 << 20;

    /** Linux maps this much around each page fault. */
    private static final int FAULT_WORDS = (64 << 10) / SampleBuffer.BYTES_PER_SAMPLE;

    private final FileChannel file;
    private int windowBytes = WINDOW_BYTES;
    private @Nullable Window current;

    /** This sum exists only so that the reads that fault pages in are not optimised away. */
    @SuppressWarnings("UnusedVariable")
    private int touched;

    MappedWindows(FileChannel file) {
        this.file = file;
    }

    /** Maps a file that will be read repeatedly in one window, if it fits, so that no later pass maps it again. */
    void keepMapped(long fileBytes) {
        windowBytes = fileBytes < Integer.MAX_VALUE ? Integer.MAX_VALUE : WINDOW_BYTES;
    }

    /** Points the buffer at these bytes of the file. If it returns false, the caller must read them instead. */
    boolean lend(long offset, int bytes, SampleBuffer buffer) throws IOException {
        Window window = current;
        if (window == null || !window.holds(offset, bytes)) {
            long size = Math.min(Math.max(windowBytes, bytes), file.size() - offset);
            if (NativeMemory.RELEASE.isEmpty() || size < bytes) {
                return false;
            }
            Window next;
            try {
                next = new Window(offset, file.map(FileChannel.MapMode.READ_ONLY, offset, size));
            } catch (IOException | UnsupportedOperationException e) {
                return false; // Not every file system can map.
            }
            close();
            window = next;
            current = next;
        }
        int first = (int) (offset - window.offset) / SampleBuffer.BYTES_PER_SAMPLE;
        // Any wait for the disk belongs on this thread, not on a stage's.
        for (int word = 0; word < bytes / SampleBuffer.BYTES_PER_SAMPLE; word += FAULT_WORDS) {
            touched += window.words.get(first + word);
        }
        window.users++;
        buffer.borrow(window.words, first, window);
        return true;
    }

    /** Windows that are still lent out stay mapped until their buffers are collected. */
    void close() {
        if (current != null) {
            current.run();
            current = null;
        }
    }

    /**
     * A mapped part of the file, with a count of its users. Each user calls {@link #run} once, when it has finished
     * with the window.
     */
    private static final class Window implements Runnable {
        final long offset;
        final IntBuffer words;
        private final MappedByteBuffer bytes;
        int users = 1;

        Window(long offset, MappedByteBuffer bytes) {
            this.offset = offset;
            this.bytes = bytes;
            words = bytes.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        }

        boolean holds(long first, int count) {
            return first >= offset
                    && first + count <= offset + bytes.capacity()
                    && (first - offset) % SampleBuffer.BYTES_PER_SAMPLE == 0;
        }

        @Override
        public void run() {
            if (--users == 0) {
                NativeMemory.RELEASE.orElseThrow().accept(bytes);
            }
        }
    }
}
