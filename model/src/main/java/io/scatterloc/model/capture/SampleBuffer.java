package io.scatterloc.model.capture;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Native memory for a run of samples on every channel. A sample is one 32-bit word in the machine's byte order: I in
 * the low half and Q in the high half, both signed, which is UHD's sc16 and SigMF's ci16_le on a little-endian host.
 */
public final class SampleBuffer {
    public static final int BYTES_PER_SAMPLE = 4;

    private final int channels;
    private final int capacity;
    private final Layout layout;
    private ByteBuffer bytes;
    private IntBuffer ownWords;
    private IntBuffer words;
    private int firstWord;
    private @Nullable Runnable giveBack;

    /** The order of samples in memory. */
    public enum Layout {
        /** Every channel's first sample, then every channel's second: as most files hold them. */
        INTERLEAVED,
        /** A whole buffer of the first channel, then of the second: as a radio delivers them. */
        PLANAR
    }

    /** @param capacity samples for each channel */
    public SampleBuffer(int channels, int capacity, Layout layout) {
        this(channels, capacity, layout, channels * capacity);
    }

    private SampleBuffer(int channels, int capacity, Layout layout, int ownCapacityWords) {
        this.channels = channels;
        this.capacity = capacity;
        this.layout = layout;
        bytes = allocate(ownCapacityWords);
        ownWords = bytes.asIntBuffer();
        words = ownWords;
    }

    /** Returns a buffer that is expected to {@link #borrow}. It gets memory of its own only if it is {@linkplain #reclaim reclaimed}. */
    public static SampleBuffer borrower(int channels, int capacity, Layout layout) {
        return new SampleBuffer(channels, capacity, layout, 0);
    }

    private static ByteBuffer allocate(int words) {
        return ByteBuffer.allocateDirect(words * BYTES_PER_SAMPLE).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static int word(int i, int q) {
        return (q << 16) | (i & 0xFFFF);
    }

    public int channels() {
        return channels;
    }

    public int capacity() {
        return capacity;
    }

    public Layout layout() {
        return layout;
    }

    /** The buffer's own memory, for the source that fills it, which may move its position and limit. */
    public ByteBuffer bytes() {
        return bytes;
    }

    /**
     * Shows a source's own memory, which may be read-only, in place of this buffer's. Only that source may fill the buffer
     * from then on. {@code giveBack} runs when it next borrows or reclaims.
     */
    public void borrow(IntBuffer memory, int firstWord, Runnable giveBack) {
        endLoan();
        words = memory;
        this.firstWord = firstWord;
        this.giveBack = giveBack;
    }

    /** Goes back to the buffer's own memory. */
    public void reclaim() {
        if (ownWords.capacity() < channels * capacity) {
            bytes = allocate(channels * capacity);
            ownWords = bytes.asIntBuffer();
        }
        words = ownWords;
        firstWord = 0;
        endLoan();
    }

    private void endLoan() {
        if (giveBack != null) {
            giveBack.run();
            giveBack = null;
        }
    }

    /** The distance in {@link #words()} from one of a channel's samples to the next. */
    public int sampleStep() {
        return layout == Layout.INTERLEAVED ? channels : 1;
    }

    /** The samples, for absolute reads and writes only. */
    public IntBuffer words() {
        return words;
    }

    /** Where a sample lies in {@link #words()}. */
    public int index(int channel, int sample) {
        return firstWord + (layout == Layout.INTERLEAVED ? sample * channels + channel : channel * capacity + sample);
    }
}
