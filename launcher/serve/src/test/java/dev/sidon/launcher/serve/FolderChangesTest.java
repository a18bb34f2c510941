package dev.sidon.launcher.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderChangesTest {
    @TempDir
    Path folder;

    @Test
    void whatIsThereAtTheStartIsReportedAtOnceButForHiddenFilesAndFolders() throws Exception {
        Path jar = Files.writeString(folder.resolve("a.jar"), "a");
        Files.writeString(folder.resolve("._a.jar"), "attributes");
        Files.createDirectory(folder.resolve("b.jar"));
        Files.createSymbolicLink(folder.resolve("c.jar"), folder.resolve("nowhere"));
        FolderChanges changes = new FolderChanges(folder);
        assertThat(changes.poll()).containsExactly(jar);
        assertThat(changes.poll()).isEmpty();
    }

    @Test
    void aFileIsReportedOnceItHasStoppedGrowing() throws Exception {
        FolderChanges changes = new FolderChanges(folder);
        Path jar = Files.writeString(folder.resolve("a.jar"), "a");
        assertThat(changes.poll()).isEmpty();
        Files.writeString(jar, "ab");
        assertThat(changes.poll()).isEmpty();
        assertThat(changes.poll()).containsExactly(jar);
    }

    @Test
    void aFileMovedOverAnotherOfTheSameSizeAndTimeIsAChange() throws Exception {
        Path jar = Files.writeString(folder.resolve("a.jar"), "a");
        FolderChanges changes = new FolderChanges(folder);
        changes.poll();
        Path next = Files.writeString(folder.resolve(".next"), "b");
        Files.setLastModifiedTime(next, Files.getLastModifiedTime(jar));
        Files.move(next, jar, StandardCopyOption.ATOMIC_MOVE);
        changes.poll();
        assertThat(changes.poll()).containsExactly(jar);
    }

    @Test
    void theFolderItselfMayGoAndComeBack() throws Exception {
        Path deploy = Files.createDirectory(folder.resolve("deploy"));
        Path jar = Files.writeString(deploy.resolve("a.jar"), "a");
        FolderChanges changes = new FolderChanges(deploy);
        changes.poll();
        Files.move(deploy, folder.resolve("away"));
        changes.poll();
        assertThat(changes.poll()).containsExactly(jar);
        Files.move(folder.resolve("away"), deploy);
        changes.poll();
        assertThat(changes.poll()).containsExactly(jar);
    }
}
