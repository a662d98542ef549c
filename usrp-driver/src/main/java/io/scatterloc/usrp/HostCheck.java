package io.scatterloc.usrp;

import java.util.List;

/** Checks this computer's fitness to stream from an X440, without opening the radio or sending anything. */
public final class HostCheck {
    private HostCheck() {}

    /** What is amiss with UHD, the socket buffer limit, the links, the cores and the CPU governor. A missing libuhd is a finding. */
    public static List<Finding> findings(RadioConfig config) {
        return HostRules.findings(config, Host.inspect());
    }
}
