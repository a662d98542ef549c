package io.scatterloc.receiver.archive;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One receiver's segments, found and checked against the site, in the order in which they were written. */
public final class CfrArchive {
    private static final Logger LOG = LoggerFactory.getLogger(CfrArchive.class);

    private final Site site;
    private final Receiver receiver;
    private final List<SegmentHeader> segments;

    private CfrArchive(Site site, Receiver receiver, List<SegmentHeader> segments) {
        this.site = site;
        this.receiver = receiver;
        this.segments = segments;
    }

    /** An archive for each receiver that has segments at this path, which is a folder or one segment. Never empty. */
    public static List<CfrArchive> open(Path path, Site site) {
        Map<String, List<SegmentHeader>> byReceiver = headers(path).stream()
                .sorted(Comparator.comparingInt(SegmentHeader::run).thenComparingInt(SegmentHeader::part))
                .collect(Collectors.groupingBy(SegmentHeader::receiver, TreeMap::new, Collectors.toList()));
        if (byReceiver.isEmpty()) {
            throw new BadInputException(path + " holds no archived packet; give a folder or a " + ArchiveFolder.SUFFIX
                    + " file that --archive wrote");
        }
        List<CfrArchive> archives = new ArrayList<>();
        byReceiver.forEach((id, segments) -> {
            Receiver receiver = site.receivers().stream()
                    .filter(each -> each.id().equals(id))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(path + " is from the receiver " + id
                            + ", and the site has only "
                            + site.receivers().stream().map(Receiver::id).toList()));
            CfrArchive archive = new CfrArchive(site, receiver, segments);
            archive.check();
            archives.add(archive);
        });
        return archives;
    }

    /** For a command that takes one receiver's packets. */
    public static CfrArchive openOne(Path path, Site site) {
        List<CfrArchive> archives = open(path, site);
        if (archives.size() > 1) {
            throw new BadInputException(path + " holds the segments of " + archives.size()
                    + " receivers; give one segment, or a folder with one receiver's");
        }
        return archives.get(0);
    }

    public Receiver receiver() {
        return receiver;
    }

    public int lastRun() {
        return segments.get(segments.size() - 1).run();
    }

    /** From the start. */
    public ArchiveReader read() {
        return new ArchiveReader(site, receiver, segments);
    }

    private static List<SegmentHeader> headers(Path path) {
        boolean folder = Files.isDirectory(path);
        List<SegmentHeader> headers = new ArrayList<>();
        for (Path file : folder ? ArchiveFolder.files(path) : List.of(path)) {
            try {
                SegmentHeader.read(file)
                        .ifPresentOrElse(headers::add, () -> LOG.warn("{} has no whole header, and is left out", file));
            } catch (IOException e) {
                // A daemon may have just deleted its oldest segment.
                if (!(folder && e instanceof NoSuchFileException)) {
                    throw TextFiles.unreadable(file, "archive", e);
                }
            }
        }
        return headers;
    }

    private void check() {
        Set<String> moved = new LinkedHashSet<>();
        Map<List<Integer>, Path> places = new HashMap<>();
        int recordBytes = new RecordLayout(site, receiver).bytes();
        for (SegmentHeader segment : segments) {
            List<String> differences =
                    SiteFacts.differences(segment.json().path("signal"), SiteFacts.signal(site, receiver));
            if (!differences.isEmpty()) {
                throw new BadInputException(
                        segment.file() + " was recorded with other settings: " + String.join("; ", differences)
                                + ". Give the site file of that run, which its manifest and the segment's header hold");
            }
            if (segment.json().path("record_bytes").asInt() != recordBytes) {
                throw new BadInputException(
                        segment.file() + " has records of another size than its settings give; leave it out");
            }
            Path twin = places.put(List.of(segment.run(), segment.part()), segment.file());
            if (twin != null) {
                throw new BadInputException(
                        twin + " and " + segment.file() + " are the same part of a run; remove one of them");
            }
            moved.addAll(SiteFacts.differences(segment.json().path("geometry"), SiteFacts.geometry(site, receiver)));
        }
        if (!moved.isEmpty()) {
            LOG.warn(
                    "The site's geometry is not the archive's, and is taken as a correction: {}",
                    String.join("; ", moved));
        }
    }
}
