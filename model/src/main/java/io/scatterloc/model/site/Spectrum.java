package io.scatterloc.model.site;

/** What a band's way to the converters does to a sample I + jQ. Both faults mirror the spectrum about its centre. */
public enum Spectrum {
    NORMAL,
    /** I − jQ, as after a mixer whose oscillator is on the other side. */
    INVERTED,
    /** Q + jI. */
    SWAPPED
}
