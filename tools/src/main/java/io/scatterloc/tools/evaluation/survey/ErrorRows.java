package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.formats.csv.CsvText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** A CSV file with a row for each case, written as the cases come. A number that is not finite is left blank. */
final class ErrorRows {
    private final Writer out;

    ErrorRows(Writer out, List<String> labels, List<String> numbers) {
        this.out = out;
        write("v," + String.join(",", labels) + "," + String.join(",", numbers) + "\n");
    }

    /** Every row has its packet's time after its labels, to the line files' precision. */
    void add(List<String> labels, double seconds, double... numbers) {
        StringBuilder row = new StringBuilder("1");
        labels.forEach(label -> row.append(',').append(CsvText.cell(label)));
        row.append(',').append(decimal(seconds, 7));
        for (double number : numbers) {
            row.append(',').append(decimal(number, 3));
        }
        write(row.append('\n').toString());
    }

    private static String decimal(double value, int places) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(places, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : "";
    }

    private void write(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the report: " + e.getMessage(), e);
        }
    }
}
