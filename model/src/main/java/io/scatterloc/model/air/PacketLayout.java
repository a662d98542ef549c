package io.scatterloc.model.air;

import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Framing.Field;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.framing.LineCode;
import io.scatterloc.model.site.TagFormat;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Where a packet's fields lie, after its preamble. Bits are held one a byte, in the order sent. */
public final class PacketLayout {
    private final Framing framing;
    private final byte[] preamble;
    private final byte[] preambleChips;
    private final int bits;

    /** The places of a field's bits in the packet, from its most significant on. */
    private final int[] idPlaces;

    private final int[] payloadPlaces;
    private final int[] crcPlaces;

    /** The places of the id and the payload, in the order in which the CRC takes them. */
    private final int[] checkedPlaces;

    public PacketLayout(TagFormat format) {
        framing = format.framing();
        preamble = new byte[format.preamble().length()];
        for (int i = 0; i < preamble.length; i++) {
            preamble[i] = (byte) (format.preamble().charAt(i) - '0');
        }
        preambleChips = framing.lineCode().encode(preamble);
        Map<Field, Integer> starts = new EnumMap<>(Field.class);
        IntStream.Builder checked = IntStream.builder();
        int next = preamble.length;
        for (Field field : framing.fields()) {
            starts.put(field, next);
            if (field != Field.CRC) {
                IntStream.range(next, next + format.width(field)).forEach(checked);
            }
            next += format.width(field);
        }
        bits = next;
        idPlaces = places(starts.getOrDefault(Field.ID, 0), format.idBits());
        payloadPlaces = places(starts.getOrDefault(Field.PAYLOAD, 0), format.payloadBits());
        crcPlaces = places(starts.getOrDefault(Field.CRC, 0), framing.crc().width());
        int[] sent = checked.build().toArray();
        checkedPlaces = new int[sent.length];
        Arrays.setAll(checkedPlaces, i -> sent[framing.crcReversesBytes() ? i ^ 7 : i]);
    }

    /** A hexadecimal id in any case or width, spelt as the outputs spell it; empty if it is none, or too long. */
    public static Optional<String> spellTag(String text, int idBits) {
        if (!text.matches("(0[xX])?[0-9a-fA-F]{1,128}")) {
            return Optional.empty();
        }
        BigInteger number = new BigInteger(text.replaceFirst("^0[xX]", ""), 16);
        String digits = number.toString(16);
        return number.bitLength() > idBits
                ? Optional.empty()
                : Optional.of("0".repeat(Math.max(0, (idBits + 3) / 4 - digits.length())) + digits);
    }

    public int bits() {
        return bits;
    }

    public int preambleBits() {
        return preamble.length;
    }

    public Keying keying() {
        return framing.keying();
    }

    public LineCode lineCode() {
        return framing.lineCode();
    }

    public int crcBits() {
        return crcPlaces.length;
    }

    public int chips() {
        return bits * lineCode().chipsPerBit();
    }

    public int preambleChips() {
        return preambleChips.length;
    }

    public int preambleChip(int index) {
        return preambleChips[index];
    }

    /** The whole packet for an id and a payload. Bits that do not fit their field are dropped. */
    public byte[] encode(BigInteger id, BigInteger payload) {
        byte[] packet = Arrays.copyOf(preamble, bits);
        put(packet, idPlaces, id);
        put(packet, payloadPlaces, payload);
        put(packet, crcPlaces, BigInteger.valueOf(framing.crc().of(packet, checkedPlaces)));
        return packet;
    }

    /** Whether the packet's CRC is right, or the format has none. It allocates nothing. */
    public boolean passesCrc(byte[] packet) {
        long sent = 0;
        for (int place : crcPlaces) {
            sent = (sent << 1) | packet[place];
        }
        return sent == framing.crc().of(packet, checkedPlaces);
    }

    /** Lower-case hexadecimal, zero-padded to the field's width. */
    public String tagHex(byte[] packet) {
        return hex(packet, idPlaces);
    }

    public String payloadHex(byte[] packet) {
        return hex(packet, payloadPlaces);
    }

    private int[] places(int start, int width) {
        int withinByte = framing.mixesOrders() && width > 0 ? 7 : 0;
        boolean little = framing.byteOrder() == Framing.ByteOrder.LITTLE;
        return IntStream.range(0, width)
                .map(i -> start + ((little ? width - 1 - i : i) ^ withinByte))
                .toArray();
    }

    private static void put(byte[] packet, int[] places, BigInteger value) {
        for (int i = 0; i < places.length; i++) {
            packet[places[i]] = (byte) (value.testBit(places.length - 1 - i) ? 1 : 0);
        }
    }

    private static String hex(byte[] packet, int[] places) {
        StringBuilder text = new StringBuilder();
        int digit = 0;
        for (int i = 0; i < places.length; i++) {
            digit = (digit << 1) | packet[places[i]];
            if ((places.length - 1 - i) % 4 == 0) {
                text.append(Character.forDigit(digit, 16));
                digit = 0;
            }
        }
        return text.toString();
    }
}
