package io.scatterloc.model.result;

import java.util.Locale;

/** Why a packet has no fix. */
public enum MissReason {
    /** There is no range and no angle. */
    NO_MEASUREMENTS,
    /** There are fewer measurements than a position needs. */
    TOO_FEW_MEASUREMENTS,
    /** There are enough measurements, but they repeat each other and leave a direction open. */
    POOR_GEOMETRY,
    /** The locator's equations have no answer for these values. */
    NO_SOLUTION;

    /** The name in metrics and files. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
