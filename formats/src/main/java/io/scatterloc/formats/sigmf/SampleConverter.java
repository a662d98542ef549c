package io.scatterloc.formats.sigmf;

import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.concurrent.atomic.AtomicLong;

/** Reads samples of any type but ci16_le into a sample buffer's words, scaling, rounding and saturating them. */
final class SampleConverter {
    /** The scratch buffer is small enough to stay in the cache between the read and the conversion. */
    private static final int SCRATCH_BYTES = 1 << 18;

    private final Datatype type;
    private final double scale;
    private final ByteBuffer scratch;
    private final AtomicLong nonFiniteSamples = new AtomicLong();

    SampleConverter(Datatype type, double scale) {
        this.type = type;
        this.scale = scale;
        scratch = ByteBuffer.allocateDirect(SCRATCH_BYTES).order(type.order());
    }

    void read(Recording recording, long first, int rows, IntBuffer words, int at) throws IOException {
        int rowsAtOnce = SCRATCH_BYTES / recording.rowBytes();
        for (int done = 0; done < rows; done += rowsAtOnce) {
            int now = Math.min(rowsAtOnce, rows - done);
            recording.read(first + done, now, scratch, 0);
            convert(now * recording.channels(), words, at + done * recording.channels());
        }
    }

    /** The number of NaN or infinite samples that were replaced by zero. Any thread may read it. */
    long nonFiniteSamples() {
        return nonFiniteSamples.get();
    }

    private void convert(int samples, IntBuffer words, int at) {
        int nonFinite = 0;
        for (int n = 0; n < samples; n++) {
            double i = type.component(scratch, 2 * n);
            double q = type.component(scratch, 2 * n + 1);
            if (Double.isFinite(i) && Double.isFinite(q)) {
                words.put(at + n, SampleBuffer.word(quantise(i), quantise(q)));
            } else {
                words.put(at + n, 0);
                nonFinite++;
            }
        }
        nonFiniteSamples.addAndGet(nonFinite);
    }

    private int quantise(double value) {
        return Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, (int) Math.rint(value * scale)));
    }
}
