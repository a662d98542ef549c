package io.scatterloc.tools.report;

import io.scatterloc.formats.csv.CsvText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows of text under named columns, for CSV, HTML and the terminal. An empty cell has no value. */
public final class Table {
    private static final int CSV_VERSION = 1;

    private final int labels;
    private final List<String> columns;
    private final List<List<String>> rows = new ArrayList<>();

    /** Labels name a row, and values are its numbers. */
    public Table(List<String> labels, List<String> values) {
        this.labels = labels.size();
        columns = Stream.concat(labels.stream(), values.stream()).toList();
    }

    /** Three significant digits, or nothing if the value is not finite. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return new BigDecimal(String.format(Locale.ROOT, "%.2e", value)).toPlainString();
    }

    public void add(List<String> labels, List<String> values) {
        List<String> row = Stream.concat(labels.stream(), values.stream()).toList();
        if (row.size() != columns.size()) {
            throw new IllegalArgumentException(row + " does not fit the columns " + columns);
        }
        rows.add(row);
    }

    /** The first column, {@code v}, is the format's version. */
    public String csv() {
        StringBuilder csv = new StringBuilder("v," + csvLine(columns));
        rows.forEach(row -> csv.append(CSV_VERSION).append(',').append(csvLine(row)));
        return csv.toString();
    }

    /** In aligned columns. */
    public String text() {
        List<List<String>> lines =
                Stream.concat(Stream.of(columns), rows.stream()).toList();
        int[] widths = new int[columns.size()];
        for (List<String> line : lines) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], line.get(i).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            for (int i = 0; i < widths.length; i++) {
                String cell = line.get(i).isEmpty() ? "-" : line.get(i);
                String padding = " ".repeat(widths[i] - cell.length());
                text.append(i == 0 ? "" : "  ").append(i < labels ? cell + padding : padding + cell);
            }
            text.append('\n');
        }
        return text.toString();
    }

    String html() {
        StringBuilder html = new StringBuilder("<div class=\"table\"><table>\n");
        html.append(htmlRow(
                "th", columns.stream().map(name -> name.replace('_', ' ')).toList()));
        rows.forEach(row -> html.append(htmlRow("td", row)));
        return html.append("</table></div>\n").toString();
    }

    private String htmlRow(String element, List<String> cells) {
        StringBuilder html = new StringBuilder("<tr>");
        for (int i = 0; i < cells.size(); i++) {
            html.append('<').append(element).append(i < labels ? " class=\"label\">" : ">");
            html.append(cells.get(i).isEmpty() ? "–" : Page.escape(cells.get(i)));
            html.append("</").append(element).append('>');
        }
        return html.append("</tr>\n").toString();
    }

    private static String csvLine(List<String> cells) {
        return cells.stream().map(CsvText::cell).collect(Collectors.joining(",", "", "\n"));
    }
}
