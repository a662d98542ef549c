package io.scatterloc.tools.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Curves and dots on a {@link Page}, as SVG. A series with an empty name stays out of the legend. */
public final class Plot {
    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#777777");

    private static final int LEFT = 52;
    private static final int TOP = 28;
    private static final int WIDTH = 466;
    private static final int HEIGHT = 210;
    private static final int LEGEND_TOP = TOP + HEIGHT + 54;
    private static final int LEGEND_COLUMNS = 3;
    private static final int LEGEND_ROW = 18;

    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final List<Series> series = new ArrayList<>();
    private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    private Function<DoubleSummaryStatistics, Axis> xAxis = Axis::around;
    private Function<DoubleSummaryStatistics, Axis> yAxis = Axis::around;

    @SuppressWarnings("ArrayRecordComponent") // series are never compared
    private record Series(String name, double[] x, double[] y, String stroke, boolean dots) {}

    /** A plot with linear axes that fit its series. */
    public Plot(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    /** A plot for cumulative distributions of errors, from 10^firstDecade to 10^lastDecade of the unit. */
    public static Plot ofErrors(String title, String unit, int firstDecade, int lastDecade) {
        Plot plot = new Plot(title, "error (" + unit + ")", "");
        plot.xAxis = values -> Axis.decades(firstDecade, lastDecade);
        plot.yAxis = values -> Axis.shares();
        return plot;
    }

    /** Adds a curve over evenly spaced x. */
    public Plot curve(double firstX, double stepX, List<Double> y) {
        double[] x = IntStream.range(0, y.size())
                .mapToDouble(i -> firstX + i * stepX)
                .toArray();
        return add(new Series("", x, y.stream().mapToDouble(each -> each).toArray(), stroke(series.size(), 1), false));
    }

    public Plot dots(String name, double[] x, double[] y) {
        return add(new Series(name, x, y, stroke(series.size(), 5), true));
    }

    /** Adds a distribution to a plot {@link #ofErrors}. The same {@code colour} number looks alike in every plot. */
    public Plot cdf(String name, DoubleUnaryOperator shareWithin, int colour) {
        return cdf(name, shareWithin, stroke(colour, 1.8));
    }

    private Plot cdf(String name, DoubleUnaryOperator shareWithin, String stroke) {
        Axis axis = xAxis.apply(xs);
        double[] x = IntStream.rangeClosed(0, WIDTH / 2)
                .mapToDouble(i -> axis.low() + (axis.high() - axis.low()) * 2 * i / WIDTH)
                .toArray();
        double[] y = Arrays.stream(x)
                .map(log -> shareWithin.applyAsDouble(Math.pow(10, log)))
                .toArray();
        return add(new Series(name, x, y, stroke, false));
    }

    /** Adds the distribution of a theoretical bound, dashed and in black. */
    public Plot bound(String name, DoubleUnaryOperator shareWithin) {
        return cdf(name, shareWithin, "stroke=\"#000\" stroke-width=\"1.8\" stroke-dasharray=\"4 5\"");
    }

    /** Widens the y axis to hold a value. */
    public Plot including(double y) {
        ys.accept(y);
        return this;
    }

    /** Returns the plot as a file of its own, with the font and the background that a page would give it. */
    public String svgFile() {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" font-family=\"sans-serif\" font-size=\"12\""
                + " style=\"background: #fff\"" + svg().substring("<svg".length());
    }

    String svg() {
        Formatter svg = new Formatter(Locale.ROOT);
        long named = series.stream().filter(each -> !each.name.isEmpty()).count();
        svg.format(
                "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
                LEFT + WIDTH + 17,
                LEGEND_TOP - 10 + LEGEND_ROW * ((named + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS),
                Page.escape(title));
        text(svg, LEFT, 16, "font-weight=\"bold\"", title);
        Axis across = xAxis.apply(xs);
        Axis up = yAxis.apply(ys);
        axes(svg, across, up);
        int entry = 0;
        for (Series each : series) {
            svg.format("<path fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" %s d=\"", each.stroke);
            for (int i = 0; i < each.x.length; i++) {
                svg.format(
                        each.dots || i == 0 ? "M%.1f %.1fh0" : "L%.1f %.1f",
                        LEFT + WIDTH * across.share(each.x[i]),
                        TOP + HEIGHT * (1 - up.share(each.y[i])));
            }
            if (each.name.isEmpty()) {
                svg.format("\"/>");
            } else {
                int x = LEFT + entry % LEGEND_COLUMNS * (WIDTH / LEGEND_COLUMNS);
                int y = LEGEND_TOP + entry++ / LEGEND_COLUMNS * LEGEND_ROW;
                svg.format("M%d %dh18\"/>", x, y - 4);
                text(svg, x + 26, y, "", each.name);
            }
        }
        return svg + "</svg>\n";
    }

    private Plot add(Series added) {
        series.add(added);
        Arrays.stream(added.x).forEach(xs);
        Arrays.stream(added.y).forEach(ys);
        return this;
    }

    private void axes(Formatter svg, Axis across, Axis up) {
        String centred = "text-anchor=\"middle\"";
        for (Axis.Tick tick : across.ticks()) {
            double x = LEFT + WIDTH * across.share(tick.value());
            svg.format("<path d=\"M%.1f %dv%d\" stroke=\"%s\"/>", x, TOP, HEIGHT, tick.colour());
            text(svg, x, TOP + HEIGHT + 16, centred, tick.label());
        }
        for (Axis.Tick tick : up.ticks()) {
            double y = TOP + HEIGHT * (1 - up.share(tick.value()));
            svg.format("<path d=\"M%d %.1fh%d\" stroke=\"%s\"/>", LEFT, y, WIDTH, tick.colour());
            text(svg, LEFT - 6, y + 4, "text-anchor=\"end\"", tick.label());
        }
        text(svg, LEFT + WIDTH / 2.0, TOP + HEIGHT + 33, centred, xLabel);
        text(svg, -TOP - HEIGHT / 2.0, 12, centred + " transform=\"rotate(-90)\"", yLabel);
    }

    static void text(Formatter svg, double x, double y, String attributes, String text) {
        if (!text.isEmpty()) {
            svg.format("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>", x, y, attributes, Page.escape(text));
        }
    }

    private static String stroke(int colour, double width) {
        return "stroke=\"" + COLOURS.get(colour % COLOURS.size()) + "\" stroke-width=\"" + width + '"';
    }
}
