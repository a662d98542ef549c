package io.scatterloc.usrp;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The facts about this computer that {@link HostRules} judges. Each is empty if it could not be read.
 *
 * @param uhdFailure why libuhd could not be loaded
 * @param rings looks up the receive ring of the interface with this name
 */
record Host(
        Optional<String> uhdVersion,
        Optional<String> uhdFailure,
        Optional<Long> rmemMaxBytes,
        Optional<String> governor,
        List<Port> ports,
        int cores,
        Function<String, Optional<ReceiveRing>> rings) {

    /** One IPv4 address of a network interface. */
    record Port(String name, int address, int prefixBits, int mtuBytes) {
        boolean reaches(int other) {
            return Integer.numberOfLeadingZeros(address ^ other) >= prefixBits;
        }
    }

    static Host inspect() {
        Optional<String> version = Optional.empty();
        Optional<String> failure = Optional.empty();
        try {
            version = Optional.of(Library.version());
        } catch (UhdException e) {
            failure = Optional.ofNullable(e.getMessage());
        }
        return new Host(
                version,
                failure,
                firstLine("/proc/sys/net/core/rmem_max").map(Long::parseLong),
                firstLine("/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor"),
                findPorts(),
                Runtime.getRuntime().availableProcessors(),
                ReceiveRing::of);
    }

    private static Optional<String> firstLine(String file) {
        // By lines: a sysctl answers only the first read, and Files.readString would make that one byte long.
        try {
            return Files.readAllLines(Path.of(file)).stream().findFirst().map(String::strip);
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    private static List<Port> findPorts() {
        List<Port> ports = new ArrayList<>();
        try {
            for (NetworkInterface card : NetworkInterface.networkInterfaces().toList()) {
                for (InterfaceAddress own : card.getInterfaceAddresses()) {
                    if (own.getAddress() instanceof Inet4Address v4) {
                        int address = ByteBuffer.wrap(v4.getAddress()).getInt();
                        ports.add(new Port(card.getName(), address, own.getNetworkPrefixLength(), card.getMTU()));
                    }
                }
            }
        } catch (SocketException noInterfaces) {
            return List.of();
        }
        return ports;
    }
}
