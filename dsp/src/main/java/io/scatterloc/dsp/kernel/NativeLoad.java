package io.scatterloc.dsp.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Loads vectors straight from native memory, which saves copying the whole stream into arrays first. Java 17 loads from a
 * ByteBuffer and later releases from a MemorySegment, so the method is looked up; C2 inlines a constant handle.
 */
final class NativeLoad {
    /** (ByteBuffer) → the memory as {@link #WORDS} takes it. */
    private static final MethodHandle WRAP;

    /** (memory, byte offset) → eight little-endian words. */
    static final MethodHandle WORDS;

    static {
        MethodHandles.Lookup lookup = MethodHandles.publicLookup();
        try {
            MethodHandle load;
            MethodHandle wrap;
            if (Runtime.version().feature() < 19) {
                wrap = MethodHandles.identity(ByteBuffer.class);
                load = lookup.findStatic(
                        IntVector.class,
                        "fromByteBuffer",
                        MethodType.methodType(
                                IntVector.class, VectorSpecies.class, ByteBuffer.class, int.class, ByteOrder.class));
            } else {
                Class<?> segment = Class.forName("java.lang.foreign.MemorySegment");
                wrap = lookup.findStatic(segment, "ofBuffer", MethodType.methodType(segment, Buffer.class));
                load = lookup.findStatic(
                        IntVector.class,
                        "fromMemorySegment",
                        MethodType.methodType(
                                IntVector.class, VectorSpecies.class, segment, long.class, ByteOrder.class));
            }
            WRAP = wrap.asType(MethodType.methodType(Object.class, ByteBuffer.class));
            WORDS = MethodHandles.insertArguments(
                            MethodHandles.insertArguments(load, 3, ByteOrder.LITTLE_ENDIAN), 0, IntVector.SPECIES_256)
                    .asType(MethodType.methodType(IntVector.class, Object.class, int.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java's Vector API cannot load from native memory", e);
        }
    }

    private NativeLoad() {}

    /** The buffer's position must be 0. */
    static Object wrap(ByteBuffer bytes) throws Throwable {
        return (Object) WRAP.invokeExact(bytes);
    }
}
