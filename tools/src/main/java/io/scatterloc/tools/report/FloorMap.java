package io.scatterloc.tools.report;

import io.scatterloc.formats.Picture;
import io.scatterloc.model.Words;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A value over a site's floor, to scale, with the radios marked, as SVG on a {@link Page}. */
public final class FloorMap {
    private static final int LEFT = 40;
    private static final int TOP = 36;
    private static final int MOST_WIDTH = 478;
    private static final int MOST_HEIGHT = 380;
    private static final int BAND_WIDTH = 40;
    private static final String CENTRED = "text-anchor=\"middle\"";
    private static final String MARK = "fill=\"#fff\" stroke=\"#000\"";

    private final String title;
    private final Site site;
    private final Area covered;
    private final int columns;
    private final double[] values;
    private final Shades shades;
    private final Axis across;
    private final Axis up;
    private final double pixelsPerM;
    private Optional<Picture> picture = Optional.empty();
    private Area pictured;

    /** The values are of equal cells of {@code covered}, along x and then along y. One that is NaN is left blank. */
    public FloorMap(String title, Site site, Area covered, int columns, double[] values, Shades shades) {
        this.title = title;
        this.site = site;
        this.covered = covered;
        this.columns = columns;
        this.values = values.clone();
        this.shades = shades;
        pictured = site.area();
        List<Point> shown = new ArrayList<>(site.area().corners());
        site.transmitters().forEach(each -> shown.add(each.position()));
        site.receivers().forEach(each -> shown.add(each.position()));
        across = Axis.around(shown.stream().mapToDouble(Point::x).summaryStatistics());
        up = Axis.around(shown.stream().mapToDouble(Point::y).summaryStatistics());
        pixelsPerM = Math.min(MOST_WIDTH / (across.high() - across.low()), MOST_HEIGHT / (up.high() - up.low()));
    }

    /** Draws it over a picture that covers a rectangle of the site. */
    public void over(Picture floorPlan, Area covers) {
        picture = Optional.of(floorPlan);
        pictured = covers;
    }

    Optional<Picture> picture() {
        return picture;
    }

    /** The page holds the picture once, as a unit square with this id. */
    String svg(String pictureId) {
        Formatter svg = new Formatter(Locale.ROOT);
        double bottom = y(up.low());
        svg.format(
                "<svg viewBox=\"0 0 %d %.0f\" role=\"img\" aria-label=\"%s\">",
                LEFT + MOST_WIDTH + 17, bottom + 66, Page.escape(title + ": " + shades.label()));
        Plot.text(svg, LEFT, 16, "font-weight=\"bold\"", title);
        cells(svg);
        if (picture.isPresent()) {
            // The inner SVG clips the picture. Multiplying lets the colours through its white.
            svg.format(
                    "<g style=\"mix-blend-mode: multiply\" opacity=\"0.6\"><svg x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"%.1f\">"
                            + "<use href=\"#%s\" transform=\"translate(%.1f %.1f) scale(%.1f %.1f)\"/></svg></g>",
                    LEFT,
                    TOP,
                    x(across.high()) - LEFT,
                    bottom - TOP,
                    pictureId,
                    x(pictured.min().x()) - LEFT,
                    y(pictured.max().y()) - TOP,
                    x(pictured.max().x()) - x(pictured.min().x()),
                    y(pictured.min().y()) - y(pictured.max().y()));
        }
        svg.format(
                "<rect %s fill=\"none\" stroke=\"#777\"/>",
                box(site.area().min(), site.area().max()));
        across.ticks().forEach(tick -> Plot.text(svg, x(tick.value()), bottom + 14, CENTRED, tick.label()));
        up.ticks().forEach(tick -> Plot.text(svg, LEFT - 4, y(tick.value()) + 4, "text-anchor=\"end\"", tick.label()));
        radios(svg);
        legend(svg, bottom + 26);
        return svg + "</svg>\n";
    }

    private void cells(Formatter svg) {
        int rows = values.length / columns;
        Point size = covered.max().minus(covered.min());
        Point step = new Point(size.x() / columns, size.y() / rows);
        for (int cell = 0; cell < values.length; cell++) {
            int row = cell / columns;
            Point corner = covered.min().plus(new Point((cell % columns) * step.x(), row * step.y()));
            if (Double.isFinite(values[cell])) {
                svg.format(
                        "<rect %s fill=\"%s\" shape-rendering=\"crispEdges\"><title>%s</title></rect>",
                        box(corner, corner.plus(step)), shades.colour(values[cell]), Table.number(values[cell]));
            }
        }
    }

    private void radios(Formatter svg) {
        for (Transmitter each : site.transmitters()) {
            svg.format(
                    "<path d=\"M%.1f %.1fm0 -6l6 10h-12z\" %s/>",
                    x(each.position().x()), y(each.position().y()), MARK);
            name(svg, each.id(), x(each.position().x()), y(each.position().y()) - 9);
        }
        for (Receiver each : site.receivers()) {
            double top = y(each.position().y());
            for (int m = 0; m < each.array().elements(); m++) {
                Point at = each.position().plus(each.array().siteOffsetM(m));
                svg.format("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.4\" %s/>", x(at.x()), y(at.y()), MARK);
                top = Math.min(top, y(at.y()));
            }
            name(svg, each.id(), x(each.position().x()), top - 6);
        }
    }

    private static void name(Formatter svg, String id, double x, double y) {
        Plot.text(svg, x, y, CENTRED + " stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"", id);
    }

    private void legend(Formatter svg, double top) {
        for (int band = 0; band < shades.colours().size(); band++) {
            int left = LEFT + band * BAND_WIDTH;
            svg.format(
                    "<rect x=\"%d\" y=\"%.1f\" width=\"%d\" height=\"10\" fill=\"%s\"/>",
                    left, top, BAND_WIDTH, shades.colours().get(band));
            if (band > 0) {
                Plot.text(
                        svg,
                        left,
                        top + 24,
                        CENTRED,
                        Words.plain(shades.limits().get(band - 1)));
            }
        }
        Plot.text(svg, LEFT + shades.colours().size() * BAND_WIDTH + 8, top + 10, "", shades.label());
    }

    private String box(Point min, Point max) {
        return String.format(
                Locale.ROOT,
                "x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\"",
                x(min.x()),
                y(max.y()),
                x(max.x()) - x(min.x()),
                y(min.y()) - y(max.y()));
    }

    private double x(double metres) {
        return LEFT + (metres - across.low()) * pixelsPerM;
    }

    private double y(double metres) {
        return TOP + (up.high() - metres) * pixelsPerM;
    }
}
