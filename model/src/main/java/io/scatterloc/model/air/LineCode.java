package io.scatterloc.model.air;

/** How bits become the sign of a tag's square wave: NRZ, one symbol a bit. */
public final class LineCode {
    private LineCode() {}

    public static int symbol(int bit) {
        return 1 - 2 * bit;
    }

    public static byte bit(float symbol) {
        return (byte) (symbol < 0 ? 1 : 0);
    }
}
