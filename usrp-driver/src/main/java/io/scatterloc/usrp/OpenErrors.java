package io.scatterloc.usrp;

import java.util.stream.Stream;

/** Tells apart the reasons why UHD cannot open a radio. Most share one error code, so only their words differ. */
final class OpenErrors {
    private OpenErrors() {}

    /** The wordings are from the radio's rpc_server.py, which has two, and from UHD's mpmd_mboard_impl.cpp. */
    static boolean isClaimed(String reason) {
        return mentions(reason, "Double-claim", "claim this device again", "claiming failed");
    }

    /** If these arguments have worked before, an unknown complaint about a value is not their fault, and may pass. */
    static UhdException explain(String version, int code, String reason, boolean workedBefore) {
        String message = "UHD " + version + " " + reason.replaceFirst("\\.( \\(UHD error)", "$1");
        if (isClaimed(reason)) {
            return new UhdException(
                    message + ". Another program is using the radio: stop it, or use check --no-radio", false);
        }
        if (code == Abi.UHD_ERROR_KEY) {
            return new UhdException(message + ". Check the radio's power, cables and addresses", false);
        }
        if (mentions(reason, "compat", "RPC version mismatch")) { // mpmd_impl.cpp
            return new UhdException(
                    message + ". The radio's software does not match the host's: update the radio's file system and"
                            + " FPGA image to UHD " + version,
                    true);
        }
        if (mentions(reason, "Invalid master clock rate")) { // x4xx_clock_policy.py, magnesium.py
            return new UhdException(
                    message + ". Choose a master clock that the radio's FPGA image supports: 245.76 MHz on an X410 or"
                            + " X440 with X4_200, 122.88 MHz on an N310",
                    true);
        }
        if (mentions(reason, "not a valid selection")) { // x4xx_clock_mgr.py
            return new UhdException(
                    message + ". Choose a clock source and a time source that the radio offers together, such as"
                            + " both internal or both external",
                    true);
        }
        if (mentions(reason, "Failure to create rfnoc_graph")) { // rfnoc_graph.cpp, which only logs the cause.
            return new UhdException(
                    message + ". UHD's own log, on standard error, has the cause: most often a data link that is"
                            + " down, or an FPGA image of another release",
                    false);
        }
        return new UhdException(message, code == Abi.UHD_ERROR_VALUE && !workedBefore);
    }

    private static boolean mentions(String reason, String... phrases) {
        return Stream.of(phrases).anyMatch(reason::contains);
    }
}
