package io.scatterloc.model.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.framing.Crc;
import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Framing.BitOrder;
import io.scatterloc.model.framing.Framing.ByteOrder;
import io.scatterloc.model.framing.Framing.Field;
import io.scatterloc.model.framing.LineCode;
import io.scatterloc.model.site.TagDelays;
import io.scatterloc.model.site.TagFormat;
import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramingTest {
    private static String text(byte[] bits) {
        StringBuilder text = new StringBuilder();
        for (byte bit : bits) {
            text.append(bit);
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({
        "NRZ, 11001",
        "DIFFERENTIAL, 10001",
        "DIFFERENTIAL_ZERO, 00100",
        "MANCHESTER, 1010010110",
        "FM0, 1100101011"
    })
    void eachCodeGivesItsChipsAndReadsAnyBitsBack(LineCode code, String chipsOf11001) {
        assertThat(text(code.encode(new byte[] {1, 1, 0, 0, 1}))).isEqualTo(chipsOf11001);
        SplittableRandom random = new SplittableRandom(1);
        byte[] bits = new byte[500];
        for (int i = 0; i < bits.length; i++) {
            bits[i] = (byte) random.nextInt(2);
        }
        byte[] chips = code.encode(bits);
        byte[] back = new byte[bits.length];
        code.decode(chips, back);
        assertThat(back).isEqualTo(bits);
        for (int i = 0; i + 1 < chips.length; i++) {
            assertThat(code.opposesNext(i) && chips[i] == chips[i + 1]).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "MSB, BIG, 11110000 00000001 00000011",
        "LSB, LITTLE, 00001111 11000000 10000000",
        "MSB, LITTLE, 11110000 00000011 00000001",
        "LSB, BIG, 00001111 10000000 11000000"
    })
    void fieldsGoInTheirOrderAndTheirBitsInTheirs(BitOrder bitOrder, ByteOrder byteOrder, String sent) {
        Framing framing =
                new Framing(LineCode.NRZ, List.of(Field.PAYLOAD, Field.CRC, Field.ID), bitOrder, byteOrder, Crc.NONE);
        PacketLayout layout = new PacketLayout(new TagFormat(1, 1, "10", 16, 8, framing, TagDelays.NONE));
        byte[] bits = layout.encode(BigInteger.valueOf(0x0103), BigInteger.valueOf(0xf0));
        assertThat(text(bits)).isEqualTo("10" + sent.replace(" ", ""));
        assertThat(layout.tagHex(bits) + layout.payloadHex(bits)).isEqualTo("0103f0");
    }
}
