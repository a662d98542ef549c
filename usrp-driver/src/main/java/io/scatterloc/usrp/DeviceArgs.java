package io.scatterloc.usrp;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** UHD's comma-separated {@code key=value} device arguments. */
final class DeviceArgs {
    private static final List<String> LINK_KEYS = List.of("addr", "second_addr", "third_addr", "fourth_addr");
    /** Types that UHD looks for by broadcast when it has no address. */
    private static final Set<String> NETWORK_TYPES =
            Set.of("x4xx", "n3xx", "e3xx", "mpm", "x300", "usrp2", "octoclock");

    private static final String EXAMPLE = "type=x4xx,addr=192.168.10.2,second_addr=192.168.20.2";

    private final Map<String, String> values;

    private DeviceArgs(Map<String, String> values) {
        this.values = values;
    }

    static DeviceArgs parse(String text) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String pair : text.split(",", -1)) {
            if (pair.isBlank()) {
                continue;
            }
            String[] parts = pair.split("=", -1);
            if (parts.length > 2 || parts[0].isBlank()) {
                throw new IllegalArgumentException("device argument \"" + pair + "\" is not of the form key=value");
            }
            if (values.put(parts[0].strip(), parts.length == 2 ? parts[1].strip() : "") != null) {
                throw new IllegalArgumentException("device argument \"" + parts[0].strip() + "\" is given twice");
            }
        }
        return new DeviceArgs(values);
    }

    Optional<String> get(String key) {
        return Optional.ofNullable(values.get(key)).filter(value -> !value.isEmpty());
    }

    /** The radio's addresses that carry samples. */
    List<String> links() {
        return LINK_KEYS.stream().flatMap(key -> get(key).stream()).toList();
    }

    /** Refuses arguments with which UHD would broadcast and take whichever radio answered first. */
    void requireOneRadio() {
        boolean local =
                get("type").filter(type -> !NETWORK_TYPES.contains(type)).isPresent();
        if (!local && get("addr").isEmpty() && get("resource").isEmpty()) {
            throw new IllegalArgumentException("the device arguments \"" + this
                    + "\" give no addr, so UHD would search the network; name the radio, as in " + EXAMPLE);
        }
    }

    /** Adds the clocks: an X440 given them on opening calibrates its converters once, not once for each change. */
    DeviceArgs withClocks(OptionalDouble masterClockHz, String clockSource, String timeSource) {
        DeviceArgs result = new DeviceArgs(new LinkedHashMap<>(values));
        masterClockHz.ifPresent(
                hz -> result.add("master_clock_rate", BigDecimal.valueOf(hz).toPlainString()));
        result.add("clock_source", clockSource);
        result.add("time_source", timeSource);
        return result;
    }

    private void add(String key, String value) {
        if (value.isEmpty()) {
            return;
        }
        if (value.contains(",") || value.contains("=")) {
            throw new IllegalArgumentException("\"" + value + "\" is not a possible " + key);
        }
        String before = values.put(key, value);
        if (before != null && !same(before, value)) {
            throw new IllegalArgumentException("the device arguments say " + key + "=" + before
                    + ", but the settings say " + value + "; remove it from the device arguments");
        }
    }

    private static boolean same(String a, String b) {
        try {
            return new BigDecimal(a).compareTo(new BigDecimal(b)) == 0;
        } catch (NumberFormatException notNumbers) {
            return a.equals(b);
        }
    }

    @Override
    public String toString() {
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .collect(Collectors.joining(","));
    }
}
