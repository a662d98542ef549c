package io.scatterloc.outputs.lines;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.outputs.ApiJson;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LineFormatTest {
    private final Random random = new Random(18);

    @Test
    void decimalsAreTheExactValueRoundedHalfToEven() {
        for (int i = 0; i < 50_000; i++) {
            int places = random.nextInt(8);
            double nearHalf = (random.nextInt(2001) - 1000.5) / Math.pow(10, places);
            double anySize = random.nextGaussian() * Math.pow(10, random.nextInt(34) - 12);
            for (double value :
                    new double[] {nearHalf, Math.nextUp(nearHalf), Math.nextDown(nearHalf), anySize, -0.0}) {
                assertThat(LineFormat.decimal(value, places))
                        .isEqualTo(new BigDecimal(value)
                                .setScale(places, RoundingMode.HALF_EVEN)
                                .toPlainString());
            }
        }
    }

    @Test
    void whatWasNotMeasuredIsNull() {
        assertThat(LineFormat.decimal(Double.NaN, 2)).isEqualTo("null");
        assertThat(LineFormat.decimal(Double.NEGATIVE_INFINITY, 2)).isEqualTo("null");
    }

    @Test
    void timesAreIsoInstantsToTheMicrosecond() {
        DateTimeFormatter iso = new DateTimeFormatterBuilder().appendInstant(6).toFormatter();
        Instant time = Instant.EPOCH;
        for (int i = 0; i < 5_000; i++) {
            time = i % 10 == 0 ? Instant.ofEpochSecond(random.nextLong() >> 24) : time.plusNanos(random.nextInt() >> 2);
            assertThat(ApiJson.time(time)).isEqualTo(iso.format(time));
        }
    }
}
