package io.scatterloc.formats.site;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.RadioSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The site file, which docs/site-file.md describes. Each section has a class that reads and writes it. */
public final class SiteFile {
    private static final int VERSION = 1;

    private SiteFile() {}

    /** The site alone, from a file that is valid as a whole. */
    public static Site read(Path path) {
        return readConfiguration(path).site();
    }

    /** Throws one {@link BadInputException} that lists every error in the file. */
    public static Configuration readConfiguration(Path path) {
        Problems problems = new Problems(path);
        Section root = new Value(problems, "", 1, YamlDocument.read(path)).section();
        checkVersion(root.get("version"), path);
        Path folder = path.toAbsolutePath().resolve("..").normalize();
        Section comb = root.section("waveform");
        List<Value> transmitters = TransmittersSection.entries(root.get("transmitters"));
        List<Receiver> receivers = ReceiversSection.read(root.get("receivers"));
        TransmitterFiles files =
                new TransmitterFiles(transmitters, root.get("receivers").isValid() ? receivers : List.of(), folder);
        Waveform waveform = WaveformSection.read(comb, files);
        int tones = root.get("waveform").isValid() ? waveform.subcarriers() : 0;
        TagList tags = TagList.read(root.get("tags"), TagSection.idBits(root.section("tag")));
        Site site = new Site(
                AreaSection.read(root.section("area")),
                waveform,
                TagSection.read(root.section("tag"), tags),
                ClocksSection.read(root.optionalSection("clocks")),
                TransmittersSection.read(transmitters, waveform, tones, files),
                receivers,
                new Processing(
                        DecoderSection.read(root.optionalSection("decoder"), tones),
                        EstimatorSection.read(root.optionalSection("estimator"), tones),
                        LocatorSection.read(root.optionalSection("locator"))));
        Configuration configuration = new Configuration(
                site,
                RadioSection.read(root.get("receivers").items(), site.receivers()),
                OutputsSection.read(root.optionalSection("outputs")),
                ArchiveSection.read(root.get("archive"), site.tag().idBits()),
                ReferenceTagsSection.read(
                        root.get("reference_tags"),
                        site.tag(),
                        root.section("area"),
                        site.area().min().z()),
                root.optionalSection("calibration").get("learn").flag(true),
                ServiceSections.read(root, site, tags.names(), folder));
        SiteChecks.check(site, root);
        root.rejectUnknownKeys();
        problems.throwIfAny();
        return configuration;
    }

    /** Whether the tones can tell apart all the paths by way of the area, as a site file must have it. */
    public static boolean isWithinRange(Site site) {
        return SiteChecks.isWithinRange(site);
    }

    /** Every setting, defaults included, as a file that reads back to an equal site. */
    public static String toYaml(Site site) {
        return write(site, Map.of(), Map.of()).text();
    }

    /** Every setting, defaults included, as a file that reads back to an equal configuration. */
    public static String toYaml(Configuration configuration) {
        YamlWriter out = write(
                configuration.site(),
                configuration.radios(),
                configuration.services().tagNames());
        ReferenceTagsSection.write(configuration.referenceTags(), Heights.needed(configuration.site()), out);
        out.section("calibration").put("learn", configuration.learn());
        OutputsSection.write(configuration.outputs(), out.section("outputs"));
        ArchiveSection.write(configuration.archive(), out.section("archive"));
        ServiceSections.write(configuration.services(), out);
        return out.text();
    }

    private static YamlWriter write(Site site, Map<String, RadioSettings> radios, Map<String, String> tagNames) {
        YamlWriter out = new YamlWriter();
        out.put("version", VERSION);
        boolean heights = Heights.needed(site);
        AreaSection.write(site.area(), heights, out.section("area"));
        WaveformSection.write(site.waveform(), out.section("waveform"));
        TagSection.write(site.tag(), out.section("tag"));
        TagList.write(tagNames, site.tag().delays(), out);
        ClocksSection.write(site.clocks(), out.section("clocks"));
        site.transmitters().forEach(each -> TransmittersSection.write(each, heights, out.item("transmitters")));
        for (Receiver receiver : site.receivers()) {
            YamlWriter item = out.item("receivers");
            ReceiversSection.write(receiver, heights, item);
            RadioSettings radio = radios.get(receiver.id());
            if (radio != null) {
                RadioSection.write(radio, item.section("radio"));
            }
        }
        DecoderSection.write(site.processing().decoder(), out.section("decoder"));
        EstimatorSection.write(site.processing().estimator(), out.section("estimator"));
        LocatorSection.write(site.processing().locator(), out.section("locator"));
        return out;
    }

    /** A newer file is refused at once: errors found by this version's rules would mislead. */
    private static void checkVersion(Value value, Path path) {
        if (!value.isPresent()) {
            value.reject("add \"version: " + VERSION + "\"");
            return;
        }
        int version = value.integer(1, Integer.MAX_VALUE);
        if (version > VERSION) {
            throw new BadInputException(path + ":" + value.line() + ": version = " + version
                    + ": this file is for a newer scatterloc, and this one reads version " + VERSION + "; upgrade it");
        }
    }
}
