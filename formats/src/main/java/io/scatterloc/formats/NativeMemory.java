package io.scatterloc.formats;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;

/** Gives a direct or mapped buffer's memory back without waiting for the garbage collector. */
public final class NativeMemory {
    /** Empty on a Java that does not allow it. Any use of a buffer after its release may crash the process. */
    public static final Optional<Consumer<ByteBuffer>> RELEASE = findRelease();

    private NativeMemory() {}

    /** Java 17 has no public way to unmap, and a daemon that makes no garbage cannot wait for the collector to do it. */
    private static Optional<Consumer<ByteBuffer>> findRelease() {
        try {
            Class<?> type = Class.forName("sun.misc.Unsafe");
            Field instance = type.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            Object unsafe = instance.get(null);
            Method clean = type.getMethod("invokeCleaner", ByteBuffer.class);
            clean.invoke(unsafe, ByteBuffer.allocateDirect(1));
            return Optional.of(buffer -> {
                try {
                    clean.invoke(unsafe, buffer);
                } catch (ReflectiveOperationException e) {
                    throw new IllegalStateException("cannot release native memory", e);
                }
            });
        } catch (ReflectiveOperationException | RuntimeException e) {
            return Optional.empty();
        }
    }
}
