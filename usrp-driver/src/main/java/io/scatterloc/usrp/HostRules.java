package io.scatterloc.usrp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an X440 needs of its host. */
final class HostRules {
    /** The socket buffer that UHD asks for, for each channel. */
    private static final long SOCKET_BUFFER_BYTES = 25_000_000;

    /** The receive ring that UHD's manual asks for (transport.dox). */
    private static final int RING_PACKETS = 4096;

    private static final int JUMBO_MTU_BYTES = 9000;
    private static final double LINK_BITS_PER_SECOND = 10e9;
    private static final Pattern VERSION = Pattern.compile("^(\\d{1,4})\\.(\\d{1,4})");
    private static final Pattern IPV4 = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");

    private HostRules() {}

    static List<Finding> findings(RadioConfig config, Host host) {
        DeviceArgs args = DeviceArgs.parse(config.deviceArgs());
        List<Finding> found = new ArrayList<>();
        host.uhdFailure().ifPresent(why -> found.add(new Finding(why, "Install UHD 4.6 or later.")));
        host.uhdVersion()
                .filter(version -> mayBeX440(args) && predatesX440(version))
                .ifPresent(version -> found.add(new Finding(
                        "UHD " + version + " cannot stream eight down-converted channels from an X440.",
                        "Install UHD 4.6 or later, preferably 4.11, on both the host and the radio.")));
        long wanted = socketBufferBytes(args);
        host.rmemMaxBytes()
                .filter(bytes -> bytes < wanted)
                .ifPresent(bytes -> found.add(new Finding(
                        "net.core.rmem_max is " + bytes + " bytes, but UHD asks for " + wanted
                                + " for each channel; packets will be lost.",
                        "Run: sysctl -w net.core.rmem_max=" + wanted)));
        for (String link : args.links()) {
            ipv4(link).ifPresent(address -> link(link, address, host, found));
        }
        capacity(config, args.links().size()).ifPresent(found::add);
        cores(config, host.cores()).ifPresent(found::add);
        host.governor()
                .filter(name -> !name.equals("performance"))
                .ifPresent(name -> found.add(new Finding(
                        "The CPU governor is \"" + name + "\"; a core that slows down causes overflows.",
                        "Run: cpupower frequency-set -g performance")));
        return List.copyOf(found);
    }

    private static boolean mayBeX440(DeviceArgs args) {
        return !Set.of("n3xx", "e3xx", "x300", "b200").contains(args.get("type").orElse(""))
                && args.get("product").orElse("x440").equalsIgnoreCase("x440");
    }

    private static Optional<Finding> cores(RadioConfig config, int cores) {
        int transport = Cores.forTransport(config.channels().size(), config.sampleRateHz(), config.streamers());
        if (transport == 0 || cores >= transport + Cores.FOR_DECODING) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                "Too few cores: this process has " + cores + ", but the radio's transport needs about " + transport
                        + " of its own, and decoding " + Cores.FOR_DECODING + ". Expect overflows.",
                "Use a host with " + (transport + Cores.FOR_DECODING)
                        + " cores or more, or fewer channels, and no more streamers than there are spare cores."));
    }

    static boolean predatesX440(String version) {
        Matcher number = VERSION.matcher(version);
        return number.find() && Integer.parseInt(number.group(1)) * 10_000 + Integer.parseInt(number.group(2)) < 40_006;
    }

    private static long socketBufferBytes(DeviceArgs args) {
        try {
            return args.get("recv_buff_size")
                    .map(text -> (long) Double.parseDouble(text))
                    .orElse(SOCKET_BUFFER_BYTES);
        } catch (NumberFormatException leftForUhdToRefuse) {
            return SOCKET_BUFFER_BYTES;
        }
    }

    /** Empty for a host name: looking it up would send something. */
    private static Optional<Integer> ipv4(String text) {
        Matcher parts = IPV4.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        int address = 0;
        for (int i = 1; i <= 4; i++) {
            address = (address << 8) | (Integer.parseInt(parts.group(i)) & 0xff);
        }
        return Optional.of(address);
    }

    private static void link(String link, int address, Host host, List<Finding> found) {
        Optional<Host.Port> nearest = host.ports().stream()
                .filter(port -> port.reaches(address))
                .max(Comparator.comparingInt(Host.Port::prefixBits));
        if (nearest.isEmpty()) {
            found.add(new Finding(
                    "No network interface is on the same subnet as the radio's address " + link + ".",
                    "Bring up the port that is cabled to it, with an address in that subnet."));
            return;
        }
        Host.Port port = nearest.get();
        if (port.mtuBytes() < JUMBO_MTU_BYTES) {
            found.add(new Finding(
                    port.name() + ", the link to " + link + ", has an MTU of " + port.mtuBytes()
                            + " bytes; small packets overload the host.",
                    "Run: ip link set " + port.name() + " mtu " + JUMBO_MTU_BYTES));
        }
        host.rings().apply(port.name()).ifPresent(ring -> {
            int wanted = Math.min(RING_PACKETS, ring.mostPackets());
            if (ring.packets() < wanted) {
                found.add(new Finding(
                        port.name() + ", the link to " + link + ", has a receive ring of " + ring.packets()
                                + " packets; a short pause of the host will lose some.",
                        "Run: ethtool -G " + port.name() + " rx " + wanted));
            }
        });
    }

    /** UHD keeps each channel on one link, so the fullest link decides. */
    private static Optional<Finding> capacity(RadioConfig config, int links) {
        if (links == 0) {
            return Optional.empty();
        }
        int onFullest = (config.channels().size() + links - 1) / links;
        double bitsPerSecond = onFullest * config.sampleRateHz() * 32;
        if (bitsPerSecond <= LINK_BITS_PER_SECOND) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                String.format(
                        Locale.ROOT, "One link would carry %.1f Gbit/s, more than 10 GbE can.", bitsPerSecond / 1e9),
                "Cable more lanes, and name them with second_addr, third_addr and fourth_addr."));
    }
}
