package io.scatterloc.model.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PacketLayoutTest {
    @Test
    void fieldsOfAnyWidthReadBackAsPaddedHexadecimal() {
        Random random = new Random(1);
        for (int trial = 0; trial < 500; trial++) {
            int idBits = 1 + random.nextInt(64);
            int payloadBits = random.nextInt(257);
            PacketLayout layout = new PacketLayout(new TagFormat(45e6, 48e-6, "001101001110", idBits, payloadBits));
            BigInteger id = new BigInteger(idBits, random);
            BigInteger payload = new BigInteger(payloadBits, random);
            byte[] bits = layout.encode(id, payload);

            assertThat(bits).hasSize(12 + idBits + payloadBits + 16).startsWith(0, 0, 1, 1, 0, 1);
            assertThat(layout.passesCrc(bits)).isTrue();
            assertThat(layout.tagHex(bits)).isEqualTo(hex(id, idBits));
            assertThat(layout.payloadHex(bits)).isEqualTo(hex(payload, payloadBits));
        }
    }

    @Test
    void anyWrongBitAfterThePreambleFailsTheCrc() {
        PacketLayout layout = new PacketLayout(Testbed.site().tag());
        byte[] bits = layout.encode(BigInteger.valueOf(0xCAFE), BigInteger.TEN);
        assertThat(bits).hasSize(100);
        for (int i = layout.preambleBits(); i < bits.length; i++) {
            byte[] damaged = bits.clone();
            damaged[i] ^= 1;
            assertThat(layout.passesCrc(damaged)).isFalse();
        }
    }

    private static String hex(BigInteger value, int bits) {
        return bits == 0 ? "" : String.format("%0" + (bits + 3) / 4 + "x", value);
    }
}
