package io.scatterloc.formats.sigmf;

import io.scatterloc.model.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** How a file stores the I or the Q of a complex sample. */
record Datatype(Kind kind, ByteOrder order) {
    /** The size of the widest sample, which every other size divides. */
    static final int WIDEST_BYTES = 16;

    private static final String READABLE = "ci8, cu8, and ci16, ci32, cf32 and cf64 with _le or _be";

    /** These are the names that UHD, GNU Radio and SoapySDR use. */
    private static final Map<String, String> ALIASES = Map.of(
            "sc8", "ci8", "cs8", "ci8", "sc16", "ci16", "cs16", "ci16", "short", "ci16", "fc32", "cf32", "float",
            "cf32", "fc64", "cf64", "double", "cf64");

    enum Kind {
        I8(1, 1),
        U8(1, 1),
        I16(2, 1),
        I32(4, 0x1p-16),
        F32(4, 0x1p15),
        F64(8, 0x1p15);

        private final int bytes;
        private final double usualScale;

        Kind(int bytes, double usualScale) {
            this.bytes = bytes;
            this.usualScale = usualScale;
        }
    }

    static Datatype of(Fields global) {
        String name = global.text("core:datatype").toLowerCase(Locale.ROOT);
        if (name.matches("r[fiu]\\d+(_[lb]e)?")) {
            throw global.wrong("core:datatype", "these samples are real-valued; record complex I/Q, such as ci16_le");
        }
        return named(name)
                .orElseThrow(() -> global.wrong("core:datatype", "the types that can be read are " + READABLE));
    }

    /** Takes other tools' names too, and little-endian where no order is given. */
    static Datatype ofFlag(String flag) {
        String lower = flag.toLowerCase(Locale.ROOT);
        String name = ALIASES.getOrDefault(lower, lower);
        return named(name)
                .or(() -> named(name + "_le"))
                .orElseThrow(() -> new BadInputException("--sample-type is " + flag
                        + "; the types that can be read are " + READABLE + ", or UHD's sc8, sc16, fc32 and fc64"));
    }

    static List<Datatype> all() {
        return Arrays.stream(Kind.values())
                .flatMap(kind -> Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
                        .limit(kind.bytes)
                        .map(order -> new Datatype(kind, order)))
                .toList();
    }

    private static Optional<Datatype> named(String name) {
        String plain = name.replaceFirst("(?<=8)_[lb]e$", "");
        return all().stream().filter(type -> type.toString().equals(plain)).findFirst();
    }

    /** The name that SigMF gives it. */
    @Override
    public String toString() {
        String suffix = order.equals(ByteOrder.BIG_ENDIAN) ? "_be" : "_le";
        return "c" + kind.name().toLowerCase(Locale.ROOT) + (kind.bytes == 1 ? "" : suffix);
    }

    /** The distance from a value to the next that the type can hold. */
    double step(double value) {
        return switch (kind) {
            case F32 -> Math.ulp((float) value);
            case F64 -> Math.ulp(value);
            default -> 1;
        };
    }

    int sampleBytes() {
        return 2 * kind.bytes;
    }

    /** Whether the bytes are already those of a sample buffer. */
    boolean isNative() {
        return kind == Kind.I16 && order.equals(ByteOrder.LITTLE_ENDIAN);
    }

    boolean fitsSixteenBits() {
        return kind.bytes <= 2;
    }

    /** The factor to 16 bits for samples that follow the type's convention: ±1.0, or left-justified. */
    double usualScale() {
        return kind.usualScale;
    }

    /** @param index counts I and Q separately */
    double component(ByteBuffer bytes, int index) {
        int at = index * kind.bytes;
        if (kind == Kind.F32) {
            return bytes.getFloat(at);
        }
        if (kind == Kind.I32) {
            return bytes.getInt(at);
        }
        if (kind == Kind.F64) {
            return bytes.getDouble(at);
        }
        if (kind == Kind.U8) {
            return Byte.toUnsignedInt(bytes.get(at)) + Byte.MIN_VALUE;
        }
        return kind == Kind.I16 ? bytes.getShort(at) : bytes.get(at);
    }
}
