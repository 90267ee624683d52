package ual.simulation.flash;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Looks for boards that are plugged in, where Linux, macOS and Windows show them.
 *
 * @param root of the file system
 */
public record AttachedBoards(Path root, String user) {
    public static AttachedBoards here() {
        return new AttachedBoards(Path.of("/"), System.getProperty("user.name"));
    }

    List<Path> serialPorts() {
        return matching(root.resolve("dev"), "{ttyACM*,ttyUSB*,cu.usb*,cu.wchusb*}");
    }

    /** The mounted drives with that label, to which a system adds a number if there are several. */
    List<Path> drives(String label) {
        List<Path> drives = new ArrayList<>();
        for (String parent : List.of("media/" + user, "run/media/" + user, "media", "mnt", "Volumes")) {
            drives.addAll(matching(root.resolve(parent), label + "{,[0-9], [0-9]}"));
        }
        for (Path letter : root.getFileSystem().getRootDirectories()) {
            if (hasLabel(letter, label)) {
                drives.add(letter);
            }
        }
        drives.removeIf(drive -> !Files.isDirectory(drive));
        return drives;
    }

    private static boolean hasLabel(Path drive, String label) {
        try {
            return Files.getFileStore(drive).name().equals(label);
        } catch (IOException e) {
            return false;
        }
    }

    private static List<Path> matching(Path directory, String glob) {
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, glob)) {
            entries.forEach(found::add);
        } catch (IOException e) {
            return List.of();
        }
        found.sort(Comparator.naturalOrder());
        return found;
    }
}
