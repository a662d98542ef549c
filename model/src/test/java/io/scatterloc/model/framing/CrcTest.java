package io.scatterloc.model.framing;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Framing.BitOrder;
import io.scatterloc.model.framing.Framing.ByteOrder;
import io.scatterloc.model.site.TagDelays;
import io.scatterloc.model.site.TagFormat;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrcTest {
    /** The check values of "123456789" are those of Greg Cook's catalogue of parametrised CRC algorithms. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "CRC-5/EPC-C1G2, 5, 09, 09, false, false, 0, 00",
        "CRC-5/USB, 5, 05, 1f, true, true, 1f, 19",
        "CRC-8/SMBUS, 8, 07, 0, false, false, 0, f4",
        "CRC-8/MAXIM-DOW, 8, 31, 0, true, true, 0, a1",
        "CRC-12/UMTS, 12, 80f, 0, false, true, 0, daf",
        "CRC-16/IBM-3740, 16, 1021, ffff, false, false, 0, 29b1",
        "CRC-16/GENIBUS, 16, 1021, ffff, false, false, ffff, d64e",
        "CRC-16/KERMIT, 16, 1021, 0, true, true, 0, 2189",
        "CRC-16/MODBUS, 16, 8005, ffff, true, true, 0, 4b37",
        "CRC-24/BLE, 24, 65b, 555555, true, true, 0, c25a56",
        "CRC-32/ISO-HDLC, 32, 04c11db7, ffffffff, true, true, ffffffff, cbf43926",
        "CRC-64/XZ, 64, 42f0e1eba9ea3693, ffffffffffffffff, true, true, ffffffffffffffff, 995dc9bbdf1939fa"
    })
    void aPacketEndsInThePublishedCheckValueInEitherBitOrder(
            String name,
            int width,
            String polynomial,
            String start,
            boolean in,
            boolean out,
            String xor,
            String check) {
        Crc crc = new Crc(width, hex(polynomial), hex(start), in, out, hex(xor));
        for (BitOrder order : BitOrder.values()) {
            boolean msb = order == BitOrder.MSB;
            Framing framing = new Framing(
                    LineCode.NRZ, Framing.DEFAULT.fields(), order, msb ? ByteOrder.BIG : ByteOrder.LITTLE, crc);
            PacketLayout layout = new PacketLayout(new TagFormat(1, 1, "101", 8, 64, framing, TagDelays.NONE));
            BigInteger rest = new BigInteger((msb ? "23456789" : "98765432").getBytes(StandardCharsets.US_ASCII));
            byte[] bits = layout.encode(BigInteger.valueOf('1'), rest);
            long sent = 0;
            for (int i = 0; i < width; i++) {
                sent |= (long) bits[75 + i] << (msb ? width - 1 - i : i);
            }
            assertThat(sent).as("%s, %s first", name, order).isEqualTo(hex(check));
            assertThat(layout.passesCrc(bits)).isTrue();
            bits[9] ^= 1;
            assertThat(layout.passesCrc(bits)).isFalse();
        }
    }

    private static long hex(String digits) {
        return Long.parseUnsignedLong(digits, 16);
    }
}
