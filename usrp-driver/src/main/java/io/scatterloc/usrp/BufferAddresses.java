package io.scatterloc.usrp;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Remembers where direct buffers lie, since asking JNA allocates. It keeps none of them alive. For one thread. */
final class BufferAddresses {
    private static final class Entry extends WeakReference<ByteBuffer> {
        final long address;

        @Nullable
        Entry next;

        Entry(ByteBuffer buffer) {
            super(buffer);
            address = addressOf(buffer);
        }
    }

    private final @Nullable Entry[] buckets = new Entry[1024];

    /** The address of a buffer, once it is known that native code may write this many samples there. */
    long of(ByteBuffer buffer, int capacitySamples, int channels) {
        if (!buffer.isDirect() || buffer.isReadOnly()) {
            throw new IllegalArgumentException("the buffer must be direct and writable");
        }
        if (capacitySamples <= 0 || (long) capacitySamples * channels * Streamer.SAMPLE_BYTES > buffer.capacity()) {
            throw new IllegalArgumentException("a buffer of " + buffer.capacity() + " bytes cannot take " + channels
                    + " channels of " + capacitySamples + " samples");
        }
        int bucket = System.identityHashCode(buffer) & (buckets.length - 1);
        for (Entry entry = buckets[bucket]; entry != null; entry = entry.next) {
            if (entry.refersTo(buffer)) {
                return entry.address;
            }
        }
        Entry added = new Entry(buffer);
        Entry tail = added;
        for (Entry entry = buckets[bucket]; entry != null; entry = entry.next) {
            if (!entry.refersTo(null)) {
                tail.next = entry;
                tail = entry;
            }
        }
        tail.next = null;
        buckets[bucket] = added;
        return added.address;
    }

    static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }
}
