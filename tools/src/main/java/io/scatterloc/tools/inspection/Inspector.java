package io.scatterloc.tools.inspection;

import io.scatterloc.dsp.cfr.PacketLags;
import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.framing.LineCode;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.burst.Activity;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.capture.Excerpt;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.comb.CombFinder;
import io.scatterloc.tools.inspection.diagnosis.BurstCheck;
import io.scatterloc.tools.inspection.diagnosis.ChannelCheck;
import io.scatterloc.tools.inspection.diagnosis.CombCheck;
import io.scatterloc.tools.inspection.diagnosis.Finding;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.diagnosis.FormatCheck;
import io.scatterloc.tools.inspection.diagnosis.ImageCheck;
import io.scatterloc.tools.inspection.diagnosis.LagCheck;
import io.scatterloc.tools.inspection.diagnosis.Placement;
import io.scatterloc.tools.inspection.diagnosis.Proposal;
import io.scatterloc.tools.inspection.diagnosis.Sites;
import io.scatterloc.tools.inspection.diagnosis.TagClocks;
import io.scatterloc.tools.inspection.diagnosis.Trial;
import io.scatterloc.tools.inspection.format.FormatSolver;
import io.scatterloc.tools.inspection.format.Reading;
import io.scatterloc.tools.inspection.spectrum.Snapshot;
import io.scatterloc.tools.inspection.spectrum.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows the signal's path: channels, combs, bursts, format. Each step measures without the site file, corrects the
 * site where the two differ, and runs the receiver with it. So several faults come off one after another.
 */
public final class Inspector {
    /** What is wrong whatever a site file says, and so is reported without one too. */
    private static final Set<Cause> NOT_THE_FILE = Set.of(
            Cause.DEAD_CHANNEL,
            Cause.CLIPPING,
            Cause.NO_CARRIER,
            Cause.UNRECEIVABLE,
            Cause.NO_TAGS,
            Cause.UNREADABLE,
            Cause.IMAGE,
            Cause.DRIFT);

    /** A preamble with one wrong bit decodes about as well as the right one, so a correction need not gain packets. */
    private static final double KEPT_SHARE = 0.9;

    private final Excerpt excerpt;
    private final @Nullable Site given;
    private final List<Finding> findings = new ArrayList<>();
    private final List<Inspection.Step> steps = new ArrayList<>();
    private Site site;
    private Trial trial;
    private List<Placement> placements = List.of();
    private Activity activity = Activity.NONE;
    private List<Burst> bursts = List.of();
    private Reading reading = new Reading(LineCode.NRZ, false);

    private Inspector(Excerpt excerpt, @Nullable Site given) throws IOException {
        this.excerpt = excerpt;
        this.given = given;
        site = given != null ? given : blank(excerpt);
        trial = given != null ? Trial.run(excerpt, given) : Trial.refused("there is no usable site file");
        steps.add(new Inspection.Step("as given", trial));
    }

    /**
     * Inspects the first seconds of a capture. Only a capture that cannot be read throws {@link BadInputException}: a
     * site file that is invalid becomes a finding.
     */
    public static Inspection inspect(
            CaptureFiles capture, @Nullable Path siteFile, double seconds, BooleanSupplier stopped) throws IOException {
        String name = capture.name();
        List<Finding> findings = new ArrayList<>();
        Site given = null;
        try {
            given = siteFile == null ? null : forCapture(SiteFile.read(siteFile), name);
        } catch (BadInputException invalid) {
            findings.add(new Finding(
                    Cause.SITE_FILE,
                    "The site file cannot be used, so the capture was inspected without it. " + invalid.getMessage()));
        }
        double rateHz = Sites.receiver(given != null ? given : Testbed.site()).sampleRateHz();
        try (Excerpt excerpt = new Excerpt(capture, rateHz, seconds, stopped)) {
            Inspector inspector = new Inspector(excerpt, given);
            inspector.findings.addAll(findings);
            return inspector.run(name);
        }
    }

    private static Site forCapture(Site site, String name) {
        return site.withReceivers(List.of(site.receivers().stream()
                .filter(each -> site.receivers().size() == 1 || each.id().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("It has several receivers, and none is called '" + name
                        + "'; name the capture after its own."))));
    }

    /** The built-in site stands in for what a capture cannot show. It has no transmitters and no preamble. */
    private static Site blank(Excerpt excerpt) {
        Site usual = Testbed.site();
        Waveform waveform = usual.waveform();
        double centerHz = excerpt.centerHz().stream()
                .filter(hz -> hz >= 1e6 && hz <= 1e11)
                .findFirst()
                .orElse(waveform.centerHz());
        TagFormat tag = usual.tag();
        return usual.withWaveform(new Waveform(centerHz, waveform.subcarriers(), waveform.spacingHz()))
                .withTransmitters(List.of())
                .withTag(new TagFormat(tag.shiftHz(), tag.bitSeconds(), "", tag.idBits(), tag.payloadBits()));
    }

    private Inspection run(String name) throws IOException {
        Spectra spectra = Spectra.of(excerpt);
        // Samples that are read wrongly would show faults in every later step, none of them real.
        excerpt.misfit()
                .ifPresent(text ->
                        findings.add(new Finding(Cause.STORAGE, "The capture is not stored as stated: " + text + ".")));
        if (excerpt.misfit().isEmpty()) {
            followSignal(spectra);
        }
        return new Inspection(
                name,
                excerpt.seconds(),
                excerpt.rateHz(),
                excerpt.warnings(),
                given,
                site,
                spectra.channels(),
                placements,
                activity,
                bursts,
                reading,
                steps,
                findings);
    }

    private void followSignal(Spectra spectra) throws IOException {
        adopt("channels corrected", ChannelCheck.check(site, given != null, spectra, excerpt.rateHz()));
        List<Comb> combs = CombFinder.find(spectra, site.waveform());
        if (!combs.isEmpty()) {
            LagCheck lags = LagCheck.of(
                    combs, spectra.carrierChannels(), Sites.receiver(site).carrierChannels(), excerpt.rateHz());
            lags.finding().ifPresent(findings::add);
            CombCheck check = CombCheck.of(site, lags.combs(), trial.locked(), excerpt.seconds());
            placements = check.placements();
            adopt("combs corrected", check.proposal());
            Optional<Snapshot> fine = Spectra.fine(excerpt);
            if (fine.isPresent()) {
                adopt("images measured", ImageCheck.check(site, placements, fine.get(), spectra.carrierChannels()));
            }
        }
        if (combs.isEmpty() && trial.locked().isEmpty()) {
            findings.add(new Finding(
                    Cause.NO_CARRIER,
                    "No channel carries a comb of steady tones. Check that the transmitters"
                            + " are on, and the carrier channels' tuning, cables and gain."));
        } else if (findings.stream().noneMatch(each -> each.cause() == Cause.UNRECEIVABLE)) {
            readTags();
        }
        trial.lags()
                .flatMap(PacketLags::inBackscatterBand)
                .ifPresent(text -> findings.add(new Finding(Cause.LAG, text)));
        if (given != null && findings.stream().allMatch(each -> each.cause().aside())) {
            trial.lags()
                    .flatMap(PacketLags::betweenBands)
                    .ifPresent(text -> findings.add(new Finding(Cause.LAG, text)));
        }
        if (findings.isEmpty()) {
            LagCheck.poorFit(placements).ifPresent(findings::add);
        }
    }

    private void readTags() throws IOException {
        BurstCheck check;
        try {
            check = BurstCheck.of(excerpt, site);
        } catch (BadInputException refusal) {
            findings.add(new Finding(
                    Cause.UNRECEIVABLE, "The combs that were seen cannot be received: " + refusal.getMessage() + "."));
            return;
        }
        activity = check.activity();
        bursts = check.bursts();
        adopt("backscatter band corrected", check.proposal());
        List<Burst> alike = Burst.alike(bursts);
        Optional<FormatSolver.Answer> answer =
                alike.isEmpty() ? Optional.empty() : FormatSolver.solve(site.tag(), alike);
        String refusal = "";
        if (answer.isPresent()) {
            reading = answer.get().reading();
            bursts = Burst.replaced(bursts, answer.get().bursts());
            refusal = tryFormat(FormatCheck.check(site, answer.get()));
        }
        adopt("shifts measured", TagClocks.drift(site, alike));
        if (trial.packets() == 0) {
            findings.add(nothingDecodes(refusal));
        }
    }

    /** A format is proposed only if the decoder bears it out. Returns why it could not be run, if so. */
    private String tryFormat(Proposal proposal) throws IOException {
        if (proposal.site().equals(site)) {
            return "";
        }
        Trial outcome = Trial.run(excerpt, proposal.site());
        // Dropping the CRC always lets more through, so that is no cure for a site that works.
        boolean unchecks = proposal.site().tag().framing().crc().width() == 0
                && site.tag().framing().crc().width() > 0;
        if (outcome.packets() > 0 && outcome.packets() >= (unchecks ? 4 : KEPT_SHARE) * trial.packets()) {
            record("packet format corrected", proposal, outcome);
        }
        return outcome.refusal();
    }

    private Finding nothingDecodes(String refusal) {
        if (!refusal.isEmpty()) {
            return new Finding(Cause.UNRECEIVABLE, "The bursts that were seen cannot be received: " + refusal + ".");
        }
        if (bursts.isEmpty() && !activity.any()) {
            return new Finding(
                    Cause.NO_TAGS,
                    "The carrier is there, but no tag is heard. Put a tag near a transmitter, and"
                            + " check tag.shift_hz, tag.sideband and the backscatter channels' filters; or inspect more with --seconds.");
        }
        return new Finding(
                Cause.UNREADABLE,
                bursts.isEmpty()
                        ? "Power comes and goes on the combs, but no burst could be read. It may be interference,"
                                + " a wrong tag.shift_hz, or tags that key their frequency. Try one tag, close to a transmitter."
                        : "Bursts arrive, but no supported format decodes them. Compare their raw bits with the tags' firmware.");
    }

    private void adopt(String step, Proposal proposal) throws IOException {
        boolean runnable = given != null && !proposal.site().equals(site);
        record(step, proposal, runnable ? Trial.run(excerpt, proposal.site()) : null);
    }

    private void record(String step, Proposal proposal, @Nullable Trial outcome) {
        site = proposal.site();
        proposal.findings().stream()
                .filter(each -> given != null || NOT_THE_FILE.contains(each.cause()))
                .forEach(findings::add);
        if (outcome != null) {
            trial = outcome;
            steps.add(new Inspection.Step(given != null ? step : "as measured", outcome));
        }
    }
}
