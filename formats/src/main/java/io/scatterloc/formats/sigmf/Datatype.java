package io.scatterloc.formats.sigmf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a file stores the I or the Q of a complex sample. */
record Datatype(Kind kind, ByteOrder order) {
    private static final Pattern FORM = Pattern.compile("c(i16|i32|f32|f64)(_le|_be)|c(i8)(_le|_be)?");

    enum Kind {
        I8(1, 1),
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
        Matcher form = FORM.matcher(name);
        if (!form.matches()) {
            throw global.wrong(
                    "core:datatype",
                    "the types that can be read are ci8, and ci16, ci32, cf32 and cf64 with _le or _be");
        }
        return new Datatype(
                form.group(1) == null ? Kind.I8 : Kind.valueOf(form.group(1).toUpperCase(Locale.ROOT)),
                name.endsWith("_be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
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
        return kind == Kind.I16 ? bytes.getShort(at) : bytes.get(at);
    }
}
