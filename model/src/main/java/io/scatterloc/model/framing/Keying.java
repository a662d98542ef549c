package io.scatterloc.model.framing;

/** What a tag's square wave does during a chip. */
public enum Keying {
    /** The square wave always runs, and a chip of 1 inverts it. */
    BPSK,
    /** The square wave runs only during a chip of 1, and keeps its phase through the gaps. */
    OOK;

    /** The amplitude of the reflected sideband during a chip, which is 0 or 1. */
    public int amplitude(int chip) {
        return this == OOK ? chip : LineCode.symbol(chip);
    }
}
