package io.scatterloc.model.framing;

/**
 * How bits become chips. A chip is a stretch in which a tag's square wave keeps its sign, held here as 0 for +1 and 1 for
 * −1. The signal's phase is arbitrary, so a code and its negative are the same code.
 */
public enum LineCode {
    /** A chip is a bit. */
    NRZ,
    /** A 1 changes the sign. */
    DIFFERENTIAL,
    /** A 0 changes the sign. */
    DIFFERENTIAL_ZERO,
    /** A bit, and then its opposite. */
    MANCHESTER,
    /** The sign changes before every bit, and in the middle of a 0. */
    FM0;

    public static int symbol(int chip) {
        return 1 - 2 * chip;
    }

    public static byte chip(double symbol) {
        return (byte) (symbol < 0 ? 1 : 0);
    }

    public int chipsPerBit() {
        return this == MANCHESTER || this == FM0 ? 2 : 1;
    }

    /** Whether the chip after this one is its opposite, whatever the bits. */
    public boolean opposesNext(int chip) {
        return this == MANCHESTER ? chip % 2 == 0 : this == FM0 && chip % 2 == 1;
    }

    public byte[] encode(byte[] bits) {
        byte[] chips = new byte[bits.length * chipsPerBit()];
        for (int i = 0, at = 0; i < bits.length; i++, at += chipsPerBit()) {
            int before = at == 0 ? 0 : chips[at - 1];
            chips[at] = (byte)
                    switch (this) {
                        case NRZ, MANCHESTER -> bits[i];
                        case DIFFERENTIAL -> before ^ bits[i];
                        case DIFFERENTIAL_ZERO -> before ^ bits[i] ^ 1;
                        case FM0 -> before ^ 1;
                    };
            if (chipsPerBit() == 2) {
                chips[at + 1] = (byte) (chips[at] ^ 1 ^ (this == FM0 ? bits[i] : 0));
            }
        }
        return chips;
    }

    /** Fills {@code bits}, and allocates nothing. */
    public void decode(byte[] chips, byte[] bits) {
        for (int i = 0, at = 0; i < bits.length; i++, at += chipsPerBit()) {
            int before = at == 0 ? 0 : chips[at - 1];
            bits[i] = (byte)
                    switch (this) {
                        case NRZ, MANCHESTER -> chips[at];
                        case DIFFERENTIAL -> before ^ chips[at];
                        case DIFFERENTIAL_ZERO -> before ^ chips[at] ^ 1;
                        case FM0 -> chips[at] ^ chips[at + 1] ^ 1;
                    };
        }
    }
}
