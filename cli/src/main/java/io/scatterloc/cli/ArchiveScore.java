package io.scatterloc.cli;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.archive.ArchiveCorrection;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.ArchiveReader;
import io.scatterloc.receiver.archive.CfrArchive;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import io.scatterloc.tools.evaluation.survey.Comparison;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Reads an archive into a {@link Comparison}. Bad input is refused before any packet is read, and it runs once. */
final class ArchiveScore {
    private final Path path;
    private final CfrArchive archive;
    private final ArchiveCorrection correction;
    private final Site site;
    private final Map<String, Point> places;
    private final List<Path> positions;

    ArchiveScore(Path path, Path config, Path tags, List<Path> positions, CalibrationOptions calibration, int pool) {
        if (!ArchiveFolder.isArchive(path)) {
            throw new BadInputException(
                    path
                            + " is no archive; make one of a capture with 'scatterloc process --archive', and give its DIR/archive");
        }
        this.path = path;
        Configuration configuration = SiteFile.readConfiguration(config);
        Site written = configuration.site();
        site = written.withProcessing(written.processing().withPool(pool));
        archive = CfrArchive.openOne(path, site);
        correction = new ArchiveCorrection(configuration, archive.receiver(), calibration.files());
        places = SurveyedTags.read(tags, site.tag(), Double.NaN);
        this.positions = List.copyOf(positions);
    }

    Report run(Progress progress, ReportFolder folder) throws IOException {
        Comparison comparison = new Comparison(site, archive.receiver(), places, positions, folder);
        try (ArchiveReader reader = archive.read()) {
            for (ArchiveReader.Entry entry = reader.next(); entry != null; entry = reader.next()) {
                if (entry.newRun()) {
                    comparison.restart();
                }
                comparison.add(correction.apply(entry), entry.responses());
                progress.at(reader.share(), "run " + entry.run());
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(path, "archive", e);
        }
        return comparison.report(path.toString());
    }
}
