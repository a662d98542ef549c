package io.scatterloc.fusion.wire;

import java.util.Locale;

/** Why a record is set aside. The message never quotes the record. */
public final class Unusable extends Exception {
    private static final long serialVersionUID = 1;

    private final Reason reason;

    /** The kinds, for counting. */
    public enum Reason {
        MALFORMED,
        NEWER_FORMAT,
        /** Well formed, but from radios or tags that this site file does not have. */
        OTHER_SITE,
        /** Timed well ahead of this host's clock. */
        FUTURE,
        /** Its packet has been located without it, or is too long ago to tell. */
        LATE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Unusable(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    /** Refuses a record that is not in its format. */
    static void require(boolean holds, String otherwise) throws Unusable {
        if (!holds) {
            throw new Unusable(Reason.MALFORMED, otherwise);
        }
    }

    /** Refuses a record that does not fit the site file. */
    static void belongs(boolean holds, String otherwise) throws Unusable {
        if (!holds) {
            throw new Unusable(Reason.OTHER_SITE, otherwise);
        }
    }
}
