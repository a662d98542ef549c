package io.scatterloc.tools.report;

import io.scatterloc.formats.Picture;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** An HTML page that needs no other file. All text given to it is escaped. */
public final class Page {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff;
                   max-width: 1100px; margin: 2em auto; padding: 0 1em }
            h2 { margin-top: 1.8em; border-bottom: 1px solid #d0d7de }
            p { max-width: 52em; overflow-wrap: anywhere }
            pre { background: #f6f8fa; padding: 0.8em; overflow-x: auto; font-size: 13px }
            .table { overflow-x: auto; margin: 1em 0 }
            table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
            th, td { padding: 2px 9px; text-align: right; border-bottom: 1px solid #e6e9ed; white-space: nowrap }
            .label { text-align: left }
            .plots { display: flex; flex-wrap: wrap; align-items: start; gap: 16px }
            .plots > svg { width: 535px; max-width: 100%; font-size: 12px }
            </style>
            """;

    private final StringBuilder html = new StringBuilder(HEAD);
    private final List<Picture> pictures = new ArrayList<>();

    public Page(String title) {
        element("title", title).element("h1", title);
    }

    public Page heading(String text) {
        return element("h2", text);
    }

    public Page paragraph(String text) {
        return element("p", text);
    }

    /** Keeps its lines and spaces. */
    public Page code(String text) {
        return element("pre", text);
    }

    public Page table(Table table) {
        html.append(table.html());
        return this;
    }

    public Page plots(List<Plot> plots) {
        html.append("<div class=\"plots\">\n");
        plots.forEach(plot -> html.append(plot.svg()));
        html.append("</div>\n");
        return this;
    }

    /** Sets maps side by side. A picture that several of them lie over is stored once. */
    public Page maps(List<FloorMap> maps) {
        List<String> svgs = maps.stream()
                .map(map -> map.svg(map.picture().map(this::store).orElse("")))
                .toList();
        html.append("<div class=\"plots\">\n").append(String.join("", svgs)).append("</div>\n");
        return this;
    }

    public String html() {
        return html + "</html>\n";
    }

    public static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** Returns the picture's id. As an image, an SVG file can run no script. */
    private String store(Picture picture) {
        if (!pictures.contains(picture)) {
            html.append("<svg width=\"0\" height=\"0\" style=\"position: absolute\"><defs><image id=\"picture")
                    .append(pictures.size())
                    .append("\" width=\"1\" height=\"1\" preserveAspectRatio=\"none\" href=\"data:")
                    .append(picture.type())
                    .append(";base64,")
                    .append(Base64.getEncoder().encodeToString(picture.bytes()))
                    .append("\"/></defs></svg>\n");
            pictures.add(picture);
        }
        return "picture" + pictures.indexOf(picture);
    }

    private Page element(String name, String text) {
        html.append('<').append(name).append('>').append(escape(text));
        html.append("</").append(name).append(">\n");
        return this;
    }
}
