package io.scatterloc.cli;

import io.scatterloc.model.Words;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.TypeConversionException;

/** How the values of options are written. */
final class Arguments {
    private static final Pattern DURATION = Pattern.compile("(\\d+(?:\\.\\d*)?|\\.\\d+)(ms|s|m|min|h|d|)");
    private static final Pattern ADDRESS = Pattern.compile("(\\[[^]]+]|[^:]+):(\\d{1,5})");
    private static final Map<String, Double> UNIT_SECONDS =
            Map.of("ms", 1e-3, "m", 60.0, "min", 60.0, "h", 3600.0, "d", 86_400.0);

    private Arguments() {}

    /** The command line as it was typed. */
    static List<String> words(CommandSpec command) {
        return command.root().commandLine().getParseResult().originalArgs();
    }

    /** A number alone is seconds. */
    static Duration duration(String text) {
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            throw new TypeConversionException("'" + text + "' is not a duration; write it like 500ms, 20s, 10m or 2h");
        }
        double seconds = Double.parseDouble(parts.group(1)) * UNIT_SECONDS.getOrDefault(parts.group(2), 1.0);
        return Duration.ofNanos(Math.round(seconds * 1e9));
    }

    static Instant time(String text) {
        try {
            return OffsetDateTime.parse(text).toInstant();
        } catch (DateTimeParseException e) {
            throw new TypeConversionException(
                    "'" + text + "' is not a time with its zone; write it like 2026-01-31T12:00:00Z");
        }
    }

    static InetSocketAddress address(String text) {
        Matcher parts = ADDRESS.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
            throw new TypeConversionException("'" + text + "' is not HOST:PORT; write it like 127.0.0.1:9464");
        }
        InetSocketAddress address = new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
        if (address.isUnresolved()) {
            throw new TypeConversionException("the host '" + parts.group(1) + "' is unknown; give a local address");
        }
        return address;
    }

    static <E extends Enum<E>> ITypeConverter<E> choice(Class<E> type) {
        List<String> names =
                Arrays.stream(type.getEnumConstants()).map(Words::of).toList();
        return text -> {
            int index = names.indexOf(text.toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw new TypeConversionException("'" + text + "' is not one of " + String.join(", ", names));
            }
            return type.getEnumConstants()[index];
        };
    }
}
