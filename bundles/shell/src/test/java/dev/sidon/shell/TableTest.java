package dev.sidon.shell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
    private final Table table = new Table("Id", "Text");

    @Test
    void columnsAreAsWideAsTheirWidestCell() {
        table.add(12345, "a");
        assertThat(table.render("none").lines()).containsExactly("Id     Text", "12345  a");
    }

    @Test
    void controlCharactersCannotForgeARowOrReachTheTerminal() {
        table.add(1, "a\nb\033[2J");
        assertThat(table.render("none").lines()).containsExactly("Id  Text", "1   a b [2J");
    }

    @Test
    void rowsOverTheLimitAreCounted() {
        for (int id = 0; id < 1003; id++) {
            table.add(id, "a");
        }
        assertThat(table.render("none").lines()).hasSize(1002).endsWith("999  a", "and 3 more");
    }
}
