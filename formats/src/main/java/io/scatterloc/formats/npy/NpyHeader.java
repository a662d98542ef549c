package io.scatterloc.formats.npy;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The start of a NumPy {@code .npy} file, versions 1 to 3.
 *
 * @param descr NumPy's code for the type, such as {@code <c8}
 * @param bytes the header's length, and so the offset of the values
 */
record NpyHeader(String descr, boolean fortranOrder, List<Long> shape, int bytes) {
    static final int WRITTEN_BYTES = 128;

    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int MOST_BYTES = 1 << 16;
    private static final Pattern DESCR = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]{1,20})['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]{0,400})\\)");
    private static final Pattern SIMPLE_TYPE = Pattern.compile("[<>|=]?([cfiu])(\\d{1,2})");

    static NpyHeader read(Path path) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(path)) {
            start = in.readNBytes(MOST_BYTES);
        }
        if (start.length < 12 || !Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            boolean zip = start.length > 1 && start[0] == 'P' && start[1] == 'K';
            throw new BadInputException(
                    path + (zip ? " is a .npz archive" : " is not a .npy file") + "; save the array with numpy.save");
        }
        ByteBuffer fields = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
        int from = start[6] == 1 ? 10 : 12;
        int length = start[6] == 1 ? Short.toUnsignedInt(fields.getShort(8)) : fields.getInt(8);
        if (start[6] < 1 || start[6] > 3 || length < 0 || length > start.length - from) {
            throw damaged(path);
        }
        String text = new String(start, from, length, StandardCharsets.ISO_8859_1);
        Matcher descr = DESCR.matcher(text);
        Matcher order = ORDER.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        if (!descr.find() || !order.find() || !shape.find()) {
            throw damaged(path);
        }
        try {
            return new NpyHeader(
                    descr.group(1) == null ? "structured" : descr.group(1),
                    order.group(1).equals("True"),
                    Pattern.compile("[\\s,L]+")
                            .splitAsStream(shape.group(1))
                            .filter(word -> !word.isEmpty())
                            .map(Long::valueOf)
                            .toList(),
                    from + length);
        } catch (NumberFormatException e) {
            throw damaged(path);
        }
    }

    /** A version 1 header for complex64 in C order. Its length does not depend on the shape. */
    static ByteBuffer complex64(long observations, int snapshots, int tones, int antennas) {
        String text = "{'descr': '<c8', 'fortran_order': False, 'shape': (" + observations + ", " + snapshots + ", "
                + tones + ", " + antennas + "), }";
        int length = WRITTEN_BYTES - 10;
        return ByteBuffer.allocate(WRITTEN_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .put(new byte[] {1, 0})
                .putShort((short) length)
                .put((text + " ".repeat(length - 1 - text.length()) + "\n").getBytes(StandardCharsets.US_ASCII))
                .flip();
    }

    /** Describes the array for messages, such as "shape (3, 41) and type float64". */
    String describe() {
        Matcher simple = SIMPLE_TYPE.matcher(descr);
        String type = descr.equals("|O") ? "object" : descr.equals("|b1") ? "bool" : descr;
        if (simple.matches()) {
            String kind = List.of("complex", "float", "int", "uint").get("cfiu".indexOf(simple.group(1)));
            type = kind + 8 * Integer.parseInt(simple.group(2));
        }
        return shape.stream().map(String::valueOf).collect(Collectors.joining(", ", "shape (", ")")) + " and type "
                + type;
    }

    private static BadInputException damaged(Path path) {
        return new BadInputException(path + " has a damaged .npy header; save the array again with numpy.save");
    }
}
