package io.scatterloc.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class PlotTest {
    private static List<String> labels(double... values) {
        return Axis.around(DoubleStream.of(values).summaryStatistics()).ticks().stream()
                .map(Axis.Tick::label)
                .toList();
    }

    @Test
    void ticksAreRoundNumbersWithinTheValues() {
        assertThat(labels(-0.1, 0.31)).containsExactly("-0.1", "0", "0.1", "0.2", "0.3");
        assertThat(labels(900, 2600)).containsExactly("1000", "1500", "2000", "2500");
        assertThat(labels(7)).containsExactly("6", "6.5", "7", "7.5", "8");
        assertThat(labels()).startsWith("0").endsWith("1");
        assertThat(labels(1, Double.NaN)).isEmpty();
    }

    @Test
    void aDistributionRisesAtItsErrorOnTheLogarithmicAxis() {
        String svg = Plot.ofErrors("", "m", -1, 1)
                .cdf("", error -> error > 1 ? 0.5 : 0, 0)
                .svg();

        assertThat(svg).contains("x=\"285.0\" y=\"254.0\" text-anchor=\"middle\">1<", "L284.0 238.0L286.0 133.0");
    }

    @Test
    void aPlotsOwnFileIsWellFormedSvg() throws Exception {
        String file =
                Plot.ofErrors("a < b", "°", -1, 1).cdf("c & d", error -> 0.5, 0).svgFile();

        Element root = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(file)))
                .getDocumentElement();
        assertThat(root.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
        assertThat(root.getTextContent()).contains("a < b", "c & d", "error (°)");
    }
}
