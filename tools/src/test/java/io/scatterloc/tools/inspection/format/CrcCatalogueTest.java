package io.scatterloc.tools.inspection.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrcCatalogueTest {
    @Test
    void everyEntryGivesItsPublishedCheckValue() {
        byte[] bits = new byte[72];
        for (int i = 0; i < bits.length; i++) {
            bits[i] = (byte) ("123456789".charAt(i / 8) >> (7 - i % 8) & 1);
        }

        assertThat(CrcCatalogue.all())
                .map(crc -> Long.toHexString(crc.of(
                        bits,
                        IntStream.range(0, 72)
                                .map(i -> crc.reflectIn() ? i ^ 7 : i)
                                .toArray())))
                .containsExactly(
                        ("29b1 31c3 d64e ce3c e5cc 2189 906e 6f91 bb3d 4b37 b4c8 fee8 aee7 ea82 0 f4 a1 f7 df 4b"
                                        + " c25a56 21cf02 cbf43926 fc891918 376e6e7 e3069283")
                                .split(" "));
    }
}
