package io.scatterloc.model.result;

/** How far the phases of a receiver's channels, and so its angles and ranges, can be trusted. */
public enum Trust {
    /** A calibration is in force. */
    CALIBRATED,
    /** No check will ever come, for want of a calibration or of reference tags, so the links are used as they are. */
    UNCALIBRATED,
    /** The radio has opened, which may change its phases, and the reference tags have not yet given the new ones. */
    UNCHECKED;

    public static Trust of(boolean calibrated) {
        return calibrated ? CALIBRATED : UNCALIBRATED;
    }
}
