package io.scatterloc.tools.evaluation.report;

import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;

/** Cumulative distributions over a logarithmic axis, as SVG. A curve with missing cases ends below 1. */
public final class CdfPlot implements Plot {
    private static final int LEFT = 48;
    private static final int TOP = 28;
    private static final int WIDTH = 470;
    private static final int HEIGHT = 240;
    private static final int LEGEND_COLUMNS = 3;
    private static final int LEGEND_ROW = 18;

    private final String title;
    private final String unit;
    private final int firstDecade;
    private final int lastDecade;
    private final List<Curve> curves = new ArrayList<>();

    private record Curve(String name, Errors errors, String stroke) {}

    /** The axis runs from 10^firstDecade to 10^lastDecade. */
    public CdfPlot(String title, String unit, int firstDecade, int lastDecade) {
        this.title = title;
        this.unit = unit;
        this.firstDecade = firstDecade;
        this.lastDecade = lastDecade;
    }

    /** Curves with the same {@code colour} number look alike in every plot. */
    public CdfPlot curve(String name, Errors errors, int colour) {
        curves.add(new Curve(name, errors, "stroke=\"" + COLOURS.get(colour % COLOURS.size()) + '"'));
        return this;
    }

    public CdfPlot bound(String name, Errors errors) {
        curves.add(new Curve(name, errors, "stroke=\"#000\" stroke-dasharray=\"5 3\""));
        return this;
    }

    @Override
    public String svg() {
        Formatter svg = new Formatter(Locale.ROOT);
        int legendTop = TOP + HEIGHT + 54;
        int legendRows = (curves.size() + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS;
        svg.format(
                "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
                LEFT + WIDTH + 17, legendTop + legendRows * LEGEND_ROW, Page.escape(title));
        svg.format("<text x=\"%d\" y=\"16\" font-weight=\"bold\">%s</text>", LEFT, Page.escape(title));
        axes(svg);
        for (int i = 0; i < curves.size(); i++) {
            Curve curve = curves.get(i);
            svg.format("<g fill=\"none\" stroke-width=\"1.8\" %s><polyline points=\"", curve.stroke());
            for (int x = 0; x <= WIDTH; x += 2) {
                double error = Math.pow(10, firstDecade + (lastDecade - firstDecade) * (double) x / WIDTH);
                svg.format(
                        "%d,%.1f ", LEFT + x, TOP + HEIGHT * (1 - curve.errors().shareWithin(error)));
            }
            int x = LEFT + i % LEGEND_COLUMNS * (WIDTH / LEGEND_COLUMNS);
            int y = legendTop + i / LEGEND_COLUMNS * LEGEND_ROW;
            svg.format("\"/><path d=\"M%d %dh21\"/></g>", x, y - 4);
            svg.format("<text x=\"%d\" y=\"%d\">%s</text>", x + 26, y, Page.escape(curve.name()));
        }
        return svg + "</svg>\n";
    }

    private void axes(Formatter svg) {
        double perDecade = (double) WIDTH / (lastDecade - firstDecade);
        for (int decade = firstDecade; decade <= lastDecade; decade++) {
            double x = LEFT + (decade - firstDecade) * perDecade;
            for (int step = 1; step <= (decade < lastDecade ? 9 : 1); step++) {
                svg.format(
                        "<path d=\"M%.1f %dv%d\" stroke=\"%s\"/>",
                        x + Math.log10(step) * perDecade, TOP, HEIGHT, step == 1 ? "#ccc" : "#f0f0f0");
            }
            svg.format(
                    "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                    x,
                    TOP + HEIGHT + 16,
                    BigDecimal.ONE.scaleByPowerOfTen(decade).toPlainString());
        }
        for (int quarter = 0; quarter <= 4; quarter++) {
            int y = TOP + HEIGHT - quarter * HEIGHT / 4;
            svg.format("<path d=\"M%d %dh%d\" stroke=\"#ccc\"/>", LEFT, y, WIDTH);
            svg.format("<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%d%%</text>", LEFT - 6, y + 4, 25 * quarter);
        }
        svg.format(
                "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">error (%s)</text>",
                LEFT + WIDTH / 2, TOP + HEIGHT + 33, Page.escape(unit));
    }
}
