package io.scatterloc.tools.evaluation.report;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;

/** Where a report goes. Whatever would keep it from being saved is found before the work starts. */
public final class ReportFolder {
    private final Path folder;
    private final boolean overwrite;

    public ReportFolder(Path folder, List<String> names, boolean overwrite) {
        this.folder = folder;
        this.overwrite = overwrite;
        for (String name : names) {
            if (!overwrite && Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new BadInputException(
                        folder + " already holds " + name + "; choose another folder with --out, or pass --overwrite");
            }
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot make the folder " + folder + " (" + e + "); choose another with --out", e);
        }
        if (!Files.isWritable(folder)) {
            throw new BadInputException("cannot write into " + folder + "; choose another folder with --out");
        }
    }

    public void save(Report report) throws IOException {
        for (Map.Entry<String, String> file : report.files().entrySet()) {
            Path path = folder.resolve(file.getKey());
            try {
                if (overwrite) {
                    Files.writeString(path, file.getValue());
                } else {
                    Files.writeString(path, file.getValue(), StandardOpenOption.CREATE_NEW);
                }
            } catch (IOException e) {
                throw new IOException("cannot write " + path + " (" + e + ")", e);
            }
        }
    }
}
