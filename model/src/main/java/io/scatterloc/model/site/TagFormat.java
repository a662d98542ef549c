package io.scatterloc.model.site;

import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Keying;

/**
 * What tags send.
 *
 * @param shiftHz from the carrier to the band that is received: negative for the lower sideband
 * @param preamble the characters 0 and 1, in the order sent
 */
public record TagFormat(
        double shiftHz,
        double bitSeconds,
        String preamble,
        int idBits,
        int payloadBits,
        Framing framing,
        TagDelays delays) {
    public TagFormat(double shiftHz, double bitSeconds, String preamble, int idBits, int payloadBits) {
        this(shiftHz, bitSeconds, preamble, idBits, payloadBits, Framing.DEFAULT, TagDelays.NONE);
    }

    public double chipSeconds() {
        return bitSeconds / framing.lineCode().chipsPerBit();
    }

    /** A field's width in bits. */
    public int width(Framing.Field field) {
        return switch (field) {
            case ID -> idBits;
            case PAYLOAD -> payloadBits;
            case CRC -> framing.crc().width();
        };
    }

    public TagFormat withBitSeconds(double other) {
        return new TagFormat(shiftHz, other, preamble, idBits, payloadBits, framing, delays);
    }

    public TagFormat withDelays(TagDelays other) {
        return new TagFormat(shiftHz, bitSeconds, preamble, idBits, payloadBits, framing, other);
    }

    TagFormat withKeying(Keying keying) {
        return new TagFormat(shiftHz, bitSeconds, preamble, idBits, payloadBits, framing.withKeying(keying), delays);
    }
}
