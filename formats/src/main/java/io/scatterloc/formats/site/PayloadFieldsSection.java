package io.scatterloc.formats.site;

import io.scatterloc.model.framing.Framing.ByteOrder;
import io.scatterloc.model.service.PayloadField;
import io.scatterloc.model.service.PayloadFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The sensor readings in a payload. A field follows the one before it, unless it says where it starts. */
final class PayloadFieldsSection {
    private static final int MOST_FIELDS = 64;
    private static final int MOST_PAYLOAD_BITS = 256;
    private static final double MOST_FACTOR = 1e12;
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,31}");

    private PayloadFieldsSection() {}

    static PayloadFormat read(Value list, Value payloadBits) {
        int width = payloadBits.integer(0, MOST_PAYLOAD_BITS);
        List<PayloadField> fields = new ArrayList<>();
        int next = 0;
        for (Value entry : list.optionalList(MOST_FIELDS, "fields")) {
            Section in = entry.section();
            PayloadField field = field(in, next);
            next = field.startBit() + field.bits();
            // After one mistake the places of the later fields are unknown, and errors about them would mislead.
            if (list.isValid() && payloadBits.isValid()) {
                check(in, field, fields, width);
            }
            fields.add(field);
        }
        return fields.isEmpty() ? PayloadFormat.NONE : new PayloadFormat(width, fields);
    }

    static void write(PayloadFormat format, YamlWriter out) {
        for (PayloadField field : format.fields()) {
            YamlWriter item = out.item("payload_fields");
            item.put("name", field.name());
            item.put("start_bit", field.startBit());
            item.put("bits", field.bits());
            item.put("signed", field.signed());
            item.put("byte_order", field.littleEndian() ? ByteOrder.LITTLE : ByteOrder.BIG);
            item.put("scale", field.scale());
            item.put("offset", field.offset());
            if (!field.unit().isEmpty()) {
                item.put("unit", field.unit());
            }
        }
    }

    private static PayloadField field(Section in, int nextBit) {
        return new PayloadField(
                in.get("name").text(NAME, "write up to 32 ASCII letters, digits and '_', starting with a letter"),
                in.get("start_bit").integer(0, MOST_PAYLOAD_BITS - 1, nextBit),
                in.get("bits").integer(1, PayloadField.MOST_BITS),
                in.get("signed").flag(false),
                in.get("byte_order").choice(ByteOrder.BIG) == ByteOrder.LITTLE,
                in.get("scale").number(-MOST_FACTOR, MOST_FACTOR, 1),
                in.get("offset").number(-MOST_FACTOR, MOST_FACTOR, 0),
                in.get("unit").optionalName().orElse(""));
    }

    private static void check(Section in, PayloadField field, List<PayloadField> earlier, int payloadBits) {
        int end = field.startBit() + field.bits();
        if (end > payloadBits) {
            in.get("bits")
                    .conflict("the field takes bits " + field.startBit() + " to " + (end - 1)
                            + ", but tag.payload_bits is " + payloadBits);
        }
        if (field.littleEndian() && field.bits() % Byte.SIZE != 0) {
            in.get("byte_order").conflict("it needs whole bytes, but the field has " + field.bits() + " bits");
        }
        if (field.scale() == 0) {
            in.get("scale").conflict("every value would be the same; write what one count is worth, such as 0.01");
        }
        for (PayloadField other : earlier) {
            if (other.name().equalsIgnoreCase(field.name())) {
                in.get("name").conflict("another field has that name; give each its own");
            } else if (field.startBit() < other.startBit() + other.bits() && other.startBit() < end) {
                in.get("name").conflict("its bits overlap those of " + other.name() + "; check start_bit and bits");
            }
        }
    }
}
