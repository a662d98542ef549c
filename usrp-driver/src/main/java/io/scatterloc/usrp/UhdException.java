package io.scatterloc.usrp;

/** A failure of UHD or of the radio. The message holds UHD's own text, where it gave any. */
public final class UhdException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean permanent;

    public UhdException(String message, boolean permanent) {
        super(message);
        this.permanent = permanent;
    }

    /** Whether trying again is useless until someone changes the settings or the software. */
    public boolean permanent() {
        return permanent;
    }
}
