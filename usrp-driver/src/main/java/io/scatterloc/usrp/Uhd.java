package io.scatterloc.usrp;

/** The UHD library. It is loaded on first use; the system property {@code scatterloc.uhd.library} can name its file. */
public final class Uhd {
    private Uhd() {}

    /**
     * UHD's version, such as "4.10.0.0-release".
     *
     * @throws UhdException if libuhd cannot be loaded; the message says how to install it
     */
    public static String version() {
        return Library.version();
    }
}
