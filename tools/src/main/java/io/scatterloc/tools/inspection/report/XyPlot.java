package io.scatterloc.tools.inspection.report;

import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Curves and dots over linear axes that fit them, as SVG. */
final class XyPlot implements Plot {
    private static final int LEFT = 52;
    private static final int TOP = 28;
    private static final int WIDTH = 466;
    private static final int HEIGHT = 170;
    private static final int LEGEND_COLUMNS = 4;

    private record Series(String name, List<Double> x, List<Double> y, boolean dots) {}

    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final List<Series> series = new ArrayList<>();
    private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();

    XyPlot(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    /** Over evenly spaced x. */
    XyPlot curve(double firstX, double stepX, List<Double> y) {
        List<Double> x =
                IntStream.range(0, y.size()).mapToObj(i -> firstX + i * stepX).toList();
        return add(new Series("", x, y, false));
    }

    /** An empty name stays out of the legend. */
    XyPlot dots(String name, double[] x, double[] y) {
        return add(new Series(
                name,
                Arrays.stream(x).boxed().toList(),
                Arrays.stream(y).boxed().toList(),
                true));
    }

    /** Widens the y axis to hold a value. */
    XyPlot including(double y) {
        ys.accept(y);
        return this;
    }

    private XyPlot add(Series added) {
        series.add(added);
        added.x.forEach(xs::accept);
        added.y.forEach(ys::accept);
        return this;
    }

    @Override
    public String svg() {
        Formatter svg = new Formatter(Locale.ROOT);
        long named = series.stream().filter(each -> !each.name.isEmpty()).count();
        int legendTop = TOP + HEIGHT + 52;
        svg.format(
                "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
                LEFT + WIDTH + 17,
                legendTop - 10 + 18 * ((named + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS),
                Page.escape(title));
        svg.format("<text x=\"%d\" y=\"16\" font-weight=\"bold\">%s</text>", LEFT, Page.escape(title));
        Axis across = Axis.of(xs);
        Axis up = Axis.of(ys);
        axes(svg, across, up);
        int entry = 0;
        for (int s = 0; s < series.size(); s++) {
            Series each = series.get(s);
            svg.format(
                    "<path fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" stroke=\"%s\" stroke-width=\"%d\" d=\"",
                    COLOURS.get(s % COLOURS.size()), each.dots ? 5 : 1);
            for (int i = 0; i < each.x.size(); i++) {
                svg.format(
                        "%s%.1f %.1f%s",
                        each.dots || i == 0 ? "M" : "L",
                        LEFT + WIDTH * across.share(each.x.get(i)),
                        TOP + HEIGHT * (1 - up.share(each.y.get(i))),
                        each.dots ? "h0" : "");
            }
            if (each.name.isEmpty()) {
                svg.format("\"/>");
            } else {
                int x = LEFT + entry % LEGEND_COLUMNS * (WIDTH / LEGEND_COLUMNS);
                int y = legendTop + entry++ / LEGEND_COLUMNS * 18;
                svg.format(
                        "M%d %dh8\"/><text x=\"%d\" y=\"%d\">%s</text>", x, y - 4, x + 15, y, Page.escape(each.name));
            }
        }
        return svg + "</svg>\n";
    }

    private void axes(Formatter svg, Axis across, Axis up) {
        for (double tick : across.ticks()) {
            double x = LEFT + WIDTH * across.share(tick);
            svg.format("<path d=\"M%.1f %dv%d\" stroke=\"#ddd\"/>", x, TOP, HEIGHT);
            svg.format(
                    "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                    x, TOP + HEIGHT + 16, Numbers.plain(tick));
        }
        for (double tick : up.ticks()) {
            double y = TOP + HEIGHT * (1 - up.share(tick));
            svg.format("<path d=\"M%d %.1fh%d\" stroke=\"#ddd\"/>", LEFT, y, WIDTH);
            svg.format("<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>", LEFT - 6, y + 4, Numbers.plain(tick));
        }
        svg.format(
                "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                LEFT + WIDTH / 2, TOP + HEIGHT + 33, Page.escape(xLabel));
        svg.format(
                "<text transform=\"translate(12 %d) rotate(-90)\" text-anchor=\"middle\">%s</text>",
                TOP + HEIGHT / 2, Page.escape(yLabel));
    }

    private record Axis(double low, double high) {
        static Axis of(DoubleSummaryStatistics values) {
            if (values.getCount() == 0) {
                return new Axis(0, 1);
            }
            double margin = values.getMax() > values.getMin() ? 0.03 * (values.getMax() - values.getMin()) : 1;
            return new Axis(values.getMin() - margin, values.getMax() + margin);
        }

        double share(double value) {
            return (value - low) / (high - low);
        }

        /** Steps of 1, 2 or 5 times a power of ten. */
        double[] ticks() {
            double least = (high - low) / 8;
            double decade = Math.pow(10, Math.floor(Math.log10(least)));
            double step = DoubleStream.of(1, 2, 5)
                    .map(each -> each * decade)
                    .filter(each -> each >= least)
                    .findFirst()
                    .orElse(10 * decade);
            return DoubleStream.iterate(Math.ceil(low / step), n -> n * step <= high, n -> n + 1)
                    .map(n -> n * step)
                    .toArray();
        }
    }
}
