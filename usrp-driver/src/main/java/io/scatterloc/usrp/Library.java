package io.scatterloc.usrp;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Loads libuhd, and fetches text from it. */
final class Library {
    /** A C function that writes a string. */
    interface TextCall {
        int into(byte[] text, long length);
    }

    private static final String PROPERTY = "scatterloc.uhd.library";
    private static final int TEXT_BYTES = 4096;

    private static boolean loaded;

    private Library() {}

    static String version() {
        load();
        return text(CApi::uhd_get_version_string);
    }

    static synchronized void load() {
        if (!loaded) {
            bind(System.getProperty(PROPERTY, "uhd"));
            loaded = true;
        }
    }

    static void bind(String name) {
        try {
            if (Native.POINTER_SIZE != Long.BYTES) {
                throw new UhdException("the radio needs a 64-bit Java", true);
            }
            Native.register(
                    CApi.class,
                    NativeLibrary.getInstance(name, Map.of(com.sun.jna.Library.OPTION_STRING_ENCODING, "UTF-8")));
        } catch (LinkageError e) {
            String why = String.join(
                    " ", String.valueOf(e.getMessage()).lines().limit(2).toList());
            throw new UhdException(
                    "libuhd cannot be loaded (" + why + "). Install UHD 4.6 or later: on Debian or Ubuntu,"
                            + " apt install uhd-host; if that is older, take Ettus Research's packages or"
                            + " conda-forge's uhd. If it is in an unusual place, name the file with -D" + PROPERTY
                            + "=/path/to/libuhd.so",
                    true);
        }
    }

    /** Keeps the last byte back, because UHD leaves a truncated string without a terminator. */
    static String text(TextCall call) {
        byte[] bytes = new byte[TEXT_BYTES];
        call.into(bytes, bytes.length - 1);
        int length = 0;
        while (bytes[length] != 0) {
            length++;
        }
        return new String(bytes, 0, length, StandardCharsets.UTF_8).strip();
    }

    /** Says what failed, in UHD's words and on one line. Call it before any other UHD function overwrites them. */
    static String describe(String action, int code, TextCall lastError) {
        String text = text(lastError).replaceAll("\\s+", " ");
        boolean overwritten = text.isEmpty() || text.equals("None");
        return "could not " + action + ": " + (overwritten ? "UHD gave no reason" : text) + " (UHD error " + code + ")";
    }

    /** For calls that leave their reason only in the process-wide string. */
    static void check(String action, int code) {
        if (code != 0) {
            throw new UhdException(describe(action, code, CApi::uhd_get_last_error), false);
        }
    }
}
