package io.scatterloc.model.result;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A link's channel response with eight bits for each real and imaginary part, shifted so that a delay of zero is the baseline. It is enough to draw
 * the link's impulse response and range-angle map.
 */
public final class LinkResponse {
    private final int elements;
    private final byte[] parts;

    /** Takes as its own the real parts and then the imaginary parts, each at {@code tone * elements + element}. */
    public LinkResponse(int elements, byte[] parts) {
        this.elements = elements;
        this.parts = parts;
    }

    public int elements() {
        return elements;
    }

    /** The number of complex values. */
    public int width() {
        return parts.length / 2;
    }

    /** Returns the array itself, not a copy. */
    public byte[] parts() {
        return parts;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LinkResponse that && elements == that.elements && Arrays.equals(parts, that.parts);
    }

    @Override
    public int hashCode() {
        return 31 * elements + Arrays.hashCode(parts);
    }
}
