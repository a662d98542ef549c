package io.scatterloc.usrp;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** How many packets a network card can hold for the kernel, as it is set and at most: what {@code ethtool -g} shows. */
record ReceiveRing(int packets, int mostPackets) {
    private static final int AF_INET = 2;
    private static final int SOCK_DGRAM = 2;

    /** Asks the kernel, which needs no privilege and sends nothing. Empty for an interface that has no ring. */
    static Optional<ReceiveRing> of(String interfaceName) {
        byte[] name = interfaceName.getBytes(StandardCharsets.UTF_8);
        if (!Platform.isLinux() || !Platform.is64Bit() || name.length >= Abi.IFREQ_IFR_DATA) {
            return Optional.empty();
        }
        NativeLibrary libc = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
        int socket = libc.getFunction("socket").invokeInt(new Object[] {AF_INET, SOCK_DGRAM, 0});
        if (socket < 0) {
            return Optional.empty();
        }
        try (Memory request = new Memory(Abi.IFREQ_BYTES);
                Memory ring = new Memory(Abi.ETHTOOL_RINGPARAM_BYTES)) {
            ring.clear();
            ring.setInt(Abi.ETHTOOL_RINGPARAM_CMD, Abi.LINUX_ETHTOOL_GRINGPARAM);
            request.clear();
            request.write(0, name, 0, name.length);
            request.setPointer(Abi.IFREQ_IFR_DATA, ring);
            if (libc.getFunction("ioctl").invokeInt(new Object[] {socket, (long) Abi.LINUX_SIOCETHTOOL, request})
                    != 0) {
                return Optional.empty();
            }
            return Optional.of(new ReceiveRing(
                    ring.getInt(Abi.ETHTOOL_RINGPARAM_RX_PENDING), ring.getInt(Abi.ETHTOOL_RINGPARAM_RX_MAX_PENDING)));
        } finally {
            libc.getFunction("close").invokeInt(new Object[] {socket});
        }
    }
}
