package io.scatterloc.formats.csv;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A CSV file as a spreadsheet saves it: commas, semicolons or tabs; decimal points or commas; blank rows; a title above
 * the header; columns in any order and letter case. Callers name columns in lower case.
 */
public final class CsvTable {
    public static final int MAX_BYTES = 32 << 20;
    public static final int MAX_ROWS = 500_000;
    public static final int MAX_COLUMNS = 256;

    private static final int MAX_CELLS = 4_000_000;
    private static final int MAX_TITLE_LINES = 50;
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t');
    private static final CsvFactory FACTORY = new CsvFactory();
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][+-]?\\d++)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

    private final Path path;
    private final char separator;
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final List<Row> rows = new ArrayList<>();

    /** The decimal mark of the first fraction read, or 0. In a file with both marks, one groups thousands. */
    private char decimalMark;

    private CsvTable(Path path, char separator) {
        this.path = path;
        this.separator = separator;
    }

    /** The header is the first line that names every required column. The table may have no rows. */
    public static CsvTable read(Path path, List<String> requiredColumns) {
        String text = TextFiles.read(path, "CSV file", MAX_BYTES);
        if (text.startsWith("PK\3\4") || text.indexOf('\0') >= 0) {
            throw new BadInputException(path + " is not text; if it is a workbook, save its sheet as CSV");
        }
        List<String> fewestMissing = requiredColumns;
        int start = 0;
        for (int line = 1; line <= MAX_TITLE_LINES + 1 && start < text.length(); line++) {
            int end = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start);
            for (char separator : SEPARATORS) {
                List<String> names = names(text.substring(start, end), separator);
                List<String> missing = new ArrayList<>(requiredColumns);
                missing.removeAll(names);
                if (missing.isEmpty()) {
                    CsvTable table = new CsvTable(path, separator);
                    table.load(names, text.substring(Math.min(end + 1, text.length())), line);
                    return table;
                }
                fewestMissing = missing.size() < fewestMissing.size() ? missing : fewestMissing;
            }
            start = end + 1;
        }
        throw new BadInputException(path
                + (text.isBlank() ? " is empty" : " has no column named " + String.join(" or ", fewestMissing))
                + "; it needs a header line with " + String.join(",", requiredColumns));
    }

    /** Returns the rows in the file's order, without the blank ones. */
    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** The header's names, in lower case. */
    public Set<String> columns() {
        return Collections.unmodifiableSet(columns.keySet());
    }

    public boolean hasColumn(String column) {
        return columns.containsKey(column);
    }

    private static List<String> names(String line, char separator) {
        List<String> names = new ArrayList<>();
        try (CsvParser parser = parser(line, separator)) {
            if (parser.nextToken() != null) {
                cells(parser).forEach(cell -> names.add(cell.toLowerCase(Locale.ROOT)));
            }
        } catch (IOException notThisSeparator) {
            return List.of();
        }
        return names;
    }

    private void load(List<String> names, String body, int headerLine) {
        if (names.size() > MAX_COLUMNS) {
            throw problem(headerLine, "there are more than " + MAX_COLUMNS + " columns; remove those not needed");
        }
        for (int i = 0; i < names.size(); i++) {
            if (!names.get(i).isEmpty() && columns.put(names.get(i), i) != null) {
                throw problem(headerLine, "two columns are named " + shown(names.get(i)) + "; rename or remove one");
            }
        }
        int line = headerLine + 1;
        int cellCount = 0;
        try (CsvParser parser = parser(body, separator)) {
            while (parser.nextToken() != null) {
                List<String> cells = cells(parser);
                int lines = 1;
                for (String cell : cells) {
                    lines += (int) cell.chars().filter(c -> c == '\n').count();
                }
                cellCount += add(line, cells, names.size());
                if (rows.size() > MAX_ROWS || cellCount > MAX_CELLS) {
                    throw problem(
                            line, "the limit is " + MAX_ROWS + " rows and " + MAX_CELLS + " cells; split the file");
                }
                line += lines;
            }
        } catch (IOException e) {
            throw problem(line, "a quotation mark is not closed, or has text after it; correct or remove it");
        }
    }

    /** Returns how many cells were kept. */
    private int add(int line, List<String> cells, int width) {
        int used = cells.size();
        while (used > 0 && cells.get(used - 1).isEmpty()) {
            used--;
        }
        if (used > width) {
            throw problem(
                    line,
                    "there are more values than the header's " + width + " columns; "
                            + (separator == ',' ? "write decimals with a point, or " : "") + "remove the extra ones");
        }
        if (used > 0) {
            rows.add(new Row(line, List.copyOf(cells.subList(0, used))));
        }
        return used;
    }

    private static CsvParser parser(String text, char separator) throws IOException {
        CsvParser parser = FACTORY.createParser(text);
        parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
        return parser;
    }

    /** Reads the rest of the parser's row. A row that is too wide is cut to one cell beyond the limit. */
    private static List<String> cells(CsvParser parser) throws IOException {
        List<String> cells = new ArrayList<>();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
            String cell = parser.getText().replace('\u00A0', ' ').strip();
            // The parser takes a quotation mark after a space for part of the value.
            if (cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")) {
                cell = cell.substring(1, cell.length() - 1).strip();
            }
            if (cells.size() <= MAX_COLUMNS) {
                cells.add(cell);
            }
        }
        return cells;
    }

    private BadInputException problem(int line, String message) {
        return new BadInputException(path + ", line " + line + ": " + message);
    }

    /** A value from a file, in quotes and short enough for a message. */
    public static String shown(String value) {
        return "'" + (value.length() > 40 ? value.substring(0, 40) + "..." : value).replaceAll("\\p{Cntrl}", " ") + "'";
    }

    /** One row. Its errors name the file, the line and the value. */
    public final class Row {
        private final int line;
        private final List<String> cells;

        private Row(int line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        public int line() {
            return line;
        }

        /** Whether the column exists and this row has a value in it. */
        public boolean has(String column) {
            return !cell(column).isEmpty();
        }

        public String text(String column) {
            if (!has(column)) {
                throw problem(column + " is blank; fill it in or remove the row");
            }
            return cell(column);
        }

        /** Returns the cell's number, which is always finite. */
        public double number(String column) {
            String text = text(column).replace('\u2212', '-');
            double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
            if (!Double.isFinite(value)) {
                throw problem(column + " is " + shown(text) + "; write a plain number such as 12.5, with no unit");
            }
            char mark = text.indexOf(',') >= 0 ? ',' : text.indexOf('.') >= 0 ? '.' : decimalMark;
            if ((decimalMark != 0 && mark != decimalMark)
                    || (separator == ','
                            && decimalMark != ','
                            && MAYBE_THOUSANDS.matcher(text).matches())) {
                throw problem(column + " is " + shown(text) + ", where '" + mark + "' may mark decimals or thousands;"
                        + " use one decimal mark throughout the file, and no thousands separators");
            }
            decimalMark = mark;
            return value;
        }

        /** Returns the cell's number, or nothing if the cell is blank or the column absent. */
        public OptionalDouble optionalNumber(String column) {
            return has(column) ? OptionalDouble.of(number(column)) : OptionalDouble.empty();
        }

        /** An error about this row, for the caller to throw. */
        public BadInputException problem(String message) {
            return CsvTable.this.problem(line, message);
        }

        private String cell(String column) {
            int index = columns.getOrDefault(column, cells.size());
            return index < cells.size() ? cells.get(index) : "";
        }
    }
}
