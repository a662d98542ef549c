package io.scatterloc.cli;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.archive.ArchiveCorrection;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.ArchiveReader;
import io.scatterloc.receiver.archive.CfrArchive;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.survey.Comparison;
import java.io.IOException;
import java.nio.file.Path;

/** Reads an archive into a {@link Comparison}. Bad input is refused when it is made, and it runs once. */
final class ArchiveScore {
    private final Path path;
    private final CfrArchive archive;
    private final ArchiveCorrection correction;
    private final Comparison comparison;

    ArchiveScore(Path path, Path config, Path tags, CalibrationOptions calibration, int pool) {
        if (!ArchiveFolder.isArchive(path)) {
            throw new BadInputException(
                    path
                            + " is no archive; make one of a capture with 'scatterloc process --archive', and give its DIR/archive");
        }
        this.path = path;
        Configuration configuration = SiteFile.readConfiguration(config);
        Site written = configuration.site();
        Site site = written.withProcessing(written.processing().withPool(pool));
        archive = CfrArchive.openOne(path, site);
        correction = new ArchiveCorrection(configuration, archive.receiver(), calibration.files());
        comparison = new Comparison(site, archive.receiver(), SurveyedTags.read(tags, site.tag()));
    }

    Report run(Progress progress) {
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
