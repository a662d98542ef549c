package io.scatterloc.formats.site;

import io.scatterloc.model.Words;
import io.scatterloc.model.framing.Crc;
import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Framing.BitOrder;
import io.scatterloc.model.framing.Framing.ByteOrder;
import io.scatterloc.model.framing.Framing.Field;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.framing.LineCode;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The keys of the tag section that say how a packet's values are put on the air. */
final class FramingKeys {
    private static final Pattern HEX = Pattern.compile("0[xX][0-9a-fA-F]{1,16}|0");
    private static final Pattern NONE = Pattern.compile("none", Pattern.CASE_INSENSITIVE);

    private FramingKeys() {}

    static Framing read(Section in, int idBits, int payloadBits) {
        BitOrder bitOrder = in.get("bit_order").choice(BitOrder.MSB);
        Crc crc = crc(in.get("crc"));
        Framing framing = new Framing(
                in.get("keying").choice(Keying.BPSK),
                in.get("line_code").choice(LineCode.NRZ),
                fields(in.get("fields"), payloadBits, crc),
                bitOrder,
                in.get("byte_order").choice(bitOrder == BitOrder.MSB ? ByteOrder.BIG : ByteOrder.LITTLE),
                crc);
        if (!in.get("id_bits").isValid()
                || !in.get("payload_bits").isValid()
                || !in.get("crc").isValid()) {
            return framing;
        }
        if (framing.mixesOrders() && (idBits | payloadBits | crc.width()) % Byte.SIZE != 0) {
            in.get("byte_order").conflict("with this bit_order every field must be whole bytes; leave byte_order out");
        }
        if (framing.crcReversesBytes() && (idBits + payloadBits) % Byte.SIZE != 0) {
            in.section("crc")
                    .get("reflect_in")
                    .reject(
                            "id and payload are not whole bytes, so it must be true for bit_order lsb and false for msb");
        }
        return framing;
    }

    static void write(Framing framing, YamlWriter out) {
        out.put("keying", framing.keying());
        out.put("line_code", framing.lineCode());
        out.putTexts("fields", framing.fields().stream().map(Words::of).toList());
        out.put("bit_order", framing.bitOrder());
        out.put("byte_order", framing.byteOrder());
        Crc crc = framing.crc();
        if (crc.width() == 0) {
            out.put("crc", "none");
            return;
        }
        YamlWriter section = out.section("crc");
        section.put("width", crc.width());
        section.put("polynomial", "0x" + Long.toHexString(crc.polynomial()));
        section.put("start", "0x" + Long.toHexString(crc.start()));
        section.put("reflect_in", crc.reflectIn());
        section.put("reflect_out", crc.reflectOut());
        section.put("final_xor", "0x" + Long.toHexString(crc.finalXor()));
    }

    /** A field of no width may be left out, and then goes last. */
    private static List<Field> fields(Value list, int payloadBits, Crc crc) {
        List<Field> fields = new ArrayList<>();
        String remedy = "list id, payload and crc in the order sent, each once";
        for (Value entry : list.isPresent() ? list.list(1, 3, remedy) : List.<Value>of()) {
            Field field = entry.choice(Field.ID);
            if (entry.isValid() && fields.contains(field)) {
                list.reject(remedy);
            }
            fields.add(field);
        }
        for (Field field : Field.values()) {
            if (!fields.contains(field)) {
                boolean empty = field == Field.PAYLOAD ? payloadBits == 0 : field == Field.CRC && crc.width() == 0;
                if (list.isPresent() && list.isValid() && !empty) {
                    list.reject(remedy);
                }
                fields.add(field);
            }
        }
        return fields;
    }

    private static Crc crc(Value value) {
        if (!value.isPresent()) {
            return Crc.DEFAULT;
        }
        if (!value.isSection()) {
            value.text(NONE, "write none, or a section such as {width: 16, polynomial: 0x1021, start: 0xffff}");
            return Crc.NONE;
        }
        Section in = value.section();
        int width = in.get("width").integer(1, Long.SIZE);
        int room = in.get("width").isValid() ? width : Long.SIZE;
        long polynomial = hex(in.get("polynomial"), room);
        if (polynomial % 2 == 0) {
            in.get("polynomial").reject("a CRC's polynomial is odd; write its normal form, such as 0x1021, not 0x8408");
        }
        boolean reflectIn = in.get("reflect_in").flag(false);
        return new Crc(
                width,
                polynomial,
                in.get("start").isPresent() ? hex(in.get("start"), room) : 0,
                reflectIn,
                in.get("reflect_out").flag(reflectIn),
                in.get("final_xor").isPresent() ? hex(in.get("final_xor"), room) : 0);
    }

    /** The prefix is required, since 1021 could be meant either way. */
    private static long hex(Value value, int bits) {
        String text = value.text(HEX, "write it in hexadecimal, starting with 0x");
        BigInteger number = text.length() > 2 ? new BigInteger(text.substring(2), 16) : BigInteger.ZERO;
        if (number.bitLength() > bits) {
            value.reject("it must fit the CRC's " + bits + " bits; a polynomial is written without its highest term");
        }
        return number.longValue();
    }
}
