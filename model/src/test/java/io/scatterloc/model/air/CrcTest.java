package io.scatterloc.model.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class CrcTest {
    @Test
    void givesTheCatalogueCheckValue() {
        byte[] text = "123456789".getBytes(StandardCharsets.US_ASCII);
        byte[] bits = new byte[3 + 8 * text.length];
        for (int i = 0; i < 8 * text.length; i++) {
            bits[3 + i] = (byte) (text[i / 8] >> (7 - i % 8) & 1);
        }
        assertThat(Crc.DEFAULT.of(bits, 3, bits.length)).isEqualTo(0x29B1);
    }
}
