package io.scatterloc.localization.direct;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortlistTest {
    @ParameterizedTest
    @CsvSource({"500, 0.01", "500, 10", "500, 700", "500, 1e5", "10, 10", "0, 10"})
    void choosesWhatSortingWould(int count, double nepers) {
        double[] ranks = new Random(2).doubles(count, 0, nepers).map(Math::exp).toArray();
        Shortlist shortlist = new Shortlist(24);
        int found = shortlist.choose(ranks, count);
        assertThat(Arrays.stream(shortlist.chosen, 0, found).boxed().toList())
                .isEqualTo(IntStream.range(0, count)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> ranks[i]))
                        .limit(24)
                        .toList());
    }
}
