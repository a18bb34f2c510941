package dev.sidon.shell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Rows in aligned columns. */
final class Table {
    private static final int MAX_ROWS = 1000;
    private static final int GAP = 2;

    private final List<List<String>> lines = new ArrayList<>();
    private final int[] widths;
    private int omitted;

    Table(String... headings) {
        widths = new int[headings.length];
        add((Object[]) headings);
    }

    void add(Object... cells) {
        if (lines.size() > MAX_ROWS) {
            omitted++;
            return;
        }
        // A control character would let a message move the cursor, or forge a row.
        List<String> line = Arrays.stream(cells)
                .map(cell -> cell.toString().replaceAll("\\p{Cc}", " "))
                .toList();
        Arrays.setAll(
                widths, column -> Math.max(widths[column], line.get(column).length()));
        lines.add(line);
    }

    String render(String ifEmpty) {
        if (lines.size() == 1) {
            return ifEmpty;
        }
        StringJoiner text = new StringJoiner(System.lineSeparator());
        lines.forEach(line -> text.add(align(line)));
        if (omitted > 0) {
            text.add("and " + omitted + " more");
        }
        return text.toString();
    }

    private String align(List<String> line) {
        StringBuilder text = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            String cell = line.get(column);
            text.append(cell).append(" ".repeat(widths[column] - cell.length() + GAP));
        }
        return text.toString().stripTrailing();
    }
}
