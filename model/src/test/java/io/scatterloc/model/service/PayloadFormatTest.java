package io.scatterloc.model.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PayloadFormatTest {
    private static final PayloadFormat SENSOR = new PayloadFormat(
            30,
            List.of(
                    new PayloadField("celsius", 0, 6, true, false, 0.1, 0, "°C"),
                    new PayloadField("tilt", 6, 16, true, true, 1, 0, ""),
                    new PayloadField("volts", 22, 8, false, false, 0.01, 1.1, "V")));

    @Test
    void signOrderScaleAndOffsetGiveExactDecimals() {
        assertThat(SENSOR.decode("3d01ffc8"))
                .containsExactly(entry("celsius", -0.3), entry("tilt", -255.0), entry("volts", 3.1));
    }

    @Test
    void aPayloadOfAnotherFormatHasNoValues() {
        assertThat(List.of("", "3d01ff", "3d01ffc800", "-d01ffc8"))
                .allMatch(hex -> SENSOR.decode(hex).isEmpty());
    }

    @Test
    void aFieldOfAnyWidthAndPlaceIsItsOwnBitsAlone() {
        Random random = new Random(4);
        for (int trial = 0; trial < 2000; trial++) {
            int bits = 1 + random.nextInt(PayloadField.MOST_BITS);
            int width = bits + random.nextInt(257 - bits);
            int start = random.nextInt(width - bits + 1);
            boolean signed = random.nextBoolean();
            BigInteger payload = new BigInteger(width, random);
            String own = payload.setBit(width).toString(2).substring(1 + start, 1 + start + bits);
            long expected = Long.parseLong(own, 2) - (signed && own.startsWith("1") ? 1L << bits : 0);

            PayloadFormat format =
                    new PayloadFormat(width, List.of(new PayloadField("f", start, bits, signed, false, 1, 0, "")));
            assertThat(format.decode(("%0" + (width + 3) / 4 + "x").formatted(payload)))
                    .containsEntry("f", (double) expected);
        }
    }
}
