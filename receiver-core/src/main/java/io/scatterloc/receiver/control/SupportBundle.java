package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.formats.Disks;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.receiver.monitor.StartupLog;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A ZIP file of what a bug report needs. It holds no secret and no result, and is made whether or not the daemon answers. */
public final class SupportBundle {
    private static final int VERSION = 1;
    private static final int MOST_LISTED = 2000;
    private static final int MOST_MANIFEST_BYTES = 16 << 20;
    private static final List<String> HOST_FILES = List.of(
            "/proc/version",
            "/proc/loadavg",
            "/proc/meminfo",
            "/proc/net/dev",
            "/proc/sys/net/core/rmem_max",
            "/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor");

    private SupportBundle() {}

    /** Throws {@link BadInputException} if the file exists or cannot be made. */
    public static void write(Path file, Daemon daemon, Diagnosis diagnosis) throws IOException {
        Map<String, String> entries = entries(daemon, diagnosis);
        try (ZipOutputStream zip = new ZipOutputStream(create(file))) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    private static Map<String, String> entries(Daemon daemon, Diagnosis diagnosis) throws IOException {
        Redactor redactor = new Redactor();
        redactor.learn(System.getenv());
        Map<String, String> entries = new LinkedHashMap<>();
        entries.put(
                "about.txt",
                "Support bundle, version " + VERSION + ", made by " + StartupLog.version() + " at " + Instant.now()
                        + "\n");
        entries.put("status.txt", diagnosis.text());
        entries.put("status.json", diagnosis.json() + "\n");
        entries.put("host.txt", redactor.clean(host()));
        entries.put("folder.txt", redactor.clean(listing(daemon.folder())));
        try {
            daemon.ask("bundle")
                    .path("files")
                    .properties()
                    .forEach(each -> entries.put(each.getKey(), each.getValue().asText()));
        } catch (Daemon.Unreachable e) {
            lastRun(daemon.folder(), redactor, entries);
        }
        return entries;
    }

    /** With no daemon to ask, the manifest says what the last one was started with. */
    private static void lastRun(Path folder, Redactor redactor, Map<String, String> entries) {
        try {
            JsonNode manifest = Wire.JSON.readTree(
                    TextFiles.read(folder.resolve("manifest.json"), "the manifest", MOST_MANIFEST_BYTES));
            List<String> words = new ArrayList<>();
            manifest.path("command").forEach(word -> words.add(word.asText()));
            entries.put("site.yaml", redactor.clean(manifest.path("site").asText()));
            entries.put(
                    "process.txt",
                    redactor.clean(manifest.path("program").asText() + ", started "
                            + manifest.path("started").asText() + "\ncommand " + String.join(" ", words) + "\n"));
        } catch (IOException | BadInputException e) {
            entries.put("process.txt", "No daemon answered, and the folder has no manifest that can be read.\n");
        }
    }

    private static String host() {
        StringBuilder text = new StringBuilder(
                Runtime.getRuntime().availableProcessors() + " processors, " + System.getProperty("os.arch") + "\n");
        for (String name : HOST_FILES) {
            text.append('\n').append(name).append('\n');
            try (Stream<String> lines = Files.lines(Path.of(name))) {
                lines.forEach(line -> text.append(line).append('\n'));
            } catch (IOException | UncheckedIOException e) {
                text.append("cannot be read\n");
            }
        }
        return text.toString();
    }

    private static String listing(Path folder) {
        try (Stream<Path> files = Files.walk(folder.toRealPath(), 2)) {
            return Disks.freeBytes(folder) + " bytes free\n"
                    + files.limit(MOST_LISTED)
                            .sorted()
                            .map(path -> Instant.ofEpochMilli(path.toFile().lastModified()) + " "
                                    + path.toFile().length() + " " + path + "\n")
                            .collect(Collectors.joining());
        } catch (IOException | UncheckedIOException e) {
            return "cannot be listed: " + e + "\n";
        }
    }

    private static OutputStream create(Path file) {
        try {
            return Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(file + " exists already; remove it or choose another name", e);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot create " + file + "; choose a folder that exists, and that this user can write", e);
        }
    }
}
