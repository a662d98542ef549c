package io.scatterloc.usrp;

/** Why a stream was interrupted. */
public enum Fault {
    /** The radio's buffer filled because the host read too slowly. UHD restarts the stream itself. */
    OVERFLOW,
    /** A packet went missing on the way to the host, or time stamps jumped ahead with no error reported. */
    LOST_PACKET,
    /** No samples came for {@link Recovery#silence()}. */
    TIMEOUT,
    /** The start command reached the radio after the time that it named. */
    LATE_START,
    /** The channels' packets could not be lined up, by UHD within a streamer or by their time stamps between streamers. */
    ALIGNMENT,
    /** A packet could not be parsed, or its time stamp ran backwards. */
    BAD_PACKET,
    /** A call to the open radio failed, or restarts did not bring samples back. The radio is reopened. */
    DEVICE_ERROR,
    /** The radio could not be opened. It is tried again after a pause. */
    OPEN_FAILED
}
