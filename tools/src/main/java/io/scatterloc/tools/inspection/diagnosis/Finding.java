package io.scatterloc.tools.inspection.diagnosis;

/** One thing that is wrong, in plain words. */
public record Finding(Cause cause, String text) {
    /** In the order of the signal's path. */
    public enum Cause {
        SITE_FILE,
        STORAGE,
        SAMPLE_RATE,
        DEAD_CHANNEL,
        CLIPPING,
        NO_CARRIER,
        CHANNELS,
        LAG,
        POOR_FIT,
        MIRRORED_SPECTRUM,
        WAVEFORM,
        COMB_OFFSET,
        PILOTS,
        UNLISTED_TRANSMITTER,
        SILENT_TRANSMITTER,
        TURNS,
        CLOCKS,
        IMAGE,
        UNRECEIVABLE,
        DELAY,
        NO_TAGS,
        KEYING,
        BIT_LENGTH,
        BIT_CLOCK,
        LINE_CODE,
        PREAMBLE,
        PACKET_LAYOUT,
        CRC,
        DRIFT,
        UNREADABLE;

        /** Whether it is a flaw of the hardware that loses no packets, and that no line of the site file mends. */
        public boolean aside() {
            return this == IMAGE || this == DRIFT;
        }
    }
}
