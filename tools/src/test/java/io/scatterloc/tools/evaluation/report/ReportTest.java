package io.scatterloc.tools.evaluation.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ReportTest {
    @Test
    void percentilesMatchASortedList() {
        double[] values =
                new SplittableRandom(1).doubles(1000, -6, 6).map(Math::exp).toArray();
        Errors errors = new Errors();
        Arrays.stream(values).forEach(errors::add);
        Arrays.sort(values);

        for (int percent = 1; percent <= 100; percent++) {
            assertThat(errors.quantile(percent / 100.0)).isCloseTo(values[10 * percent - 1], withinPercentage(0.5));
        }
    }

    @Test
    void aMissingCaseRanksLast() {
        Errors errors = new Errors();
        errors.add(1, 2);
        errors.add(3, 2);
        errors.add(Double.NaN);

        assertThat(errors.cells()).containsExactly("3", "1", "3.00", "", "2.00", "2.24", "0.500");
        assertThat(errors.shareWithin(100)).isEqualTo(2.0 / 3);
    }

    @Test
    void namesCannotBecomeMarkupOrColumns() {
        String name = "<i>\"a\",&";
        Table table = new Table(List.of(name), List.of());
        table.add(List.of(name), List.of());
        Plot plot = Plot.ofErrors(name, name, 0, 1).cdf(name, new Errors()::shareWithin, 0);

        String html = new Page(name)
                .heading(name)
                .paragraph(name)
                .table(table)
                .plots(List.of(plot))
                .html();

        assertThat(html).doesNotContain("<i>", "\"a\"").contains("&lt;i&gt;&quot;a&quot;,&amp;");
        assertThat(table.csv()).endsWith("\n1,\"<i>\"\"a\"\",&\"\n");
    }
}
