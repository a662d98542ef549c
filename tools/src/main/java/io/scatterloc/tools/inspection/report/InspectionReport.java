package io.scatterloc.tools.inspection.report;

import io.scatterloc.model.Words;
import io.scatterloc.model.framing.LineCode;
import io.scatterloc.tools.inspection.Inspection;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Finding;
import io.scatterloc.tools.inspection.diagnosis.Trial;
import io.scatterloc.tools.inspection.format.Reading;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** An inspection in words, for the terminal and as one HTML page with plots. Both end with the verdict. */
public final class InspectionReport {
    private static final int MOST_PACKETS_SHOWN = 12;

    private final Inspection inspection;
    private final Page page;
    private final StringBuilder text = new StringBuilder();

    public InspectionReport(Inspection inspection) {
        this.inspection = inspection;
        page = new Page("Inspection of " + inspection.name());
        paragraph("The first " + Numbers.fixed(inspection.seconds(), 3) + " s of " + inspection.name() + ": "
                + Numbers.count(inspection.channels().size(), "channel") + " at "
                + Numbers.plain(inspection.rateHz() / 1e6) + " MS/s.");
        inspection.warnings().forEach(this::paragraph);
        if (inspection.findings().stream().anyMatch(finding -> finding.cause() == Finding.Cause.STORAGE)) {
            heading("Verdict");
            listFindings();
            return;
        }
        heading("Channels");
        table(Tables.channels(inspection));
        page.plots(Plots.spectra(inspection));
        heading("Combs");
        if (Tables.transmitterIds(inspection).isEmpty()) {
            paragraph("None was seen.");
        } else {
            table(Tables.combs(inspection));
        }
        page.plots(Plots.combs(inspection));
        heading("Bursts");
        bursts();
        page.plots(Plots.bursts(inspection));
        failedPackets();
        heading("The receiver's results");
        table(Tables.trials(inspection));
        heading("Verdict");
        verdict();
    }

    public String text() {
        return text.toString();
    }

    public String html() {
        return page.html();
    }

    private void bursts() {
        List<Burst> alike = Burst.alike(inspection.bursts());
        if (alike.isEmpty()) {
            paragraph("None could be read.");
            return;
        }
        LineCode code = inspection.reading().code();
        double bitSeconds = code.chipsPerBit() * Numbers.median(alike.stream().mapToDouble(Burst::chipSeconds));
        int bits = alike.get(0).chips().length() / code.chipsPerBit();
        paragraph("Read without a format: " + Numbers.count(inspection.bursts().size(), "burst") + ", of which "
                + alike.size()
                + " last " + Numbers.fixed(1e3 * bits * bitSeconds, 2) + " ms. That is " + bits + " bits of "
                + Numbers.fixed(1e6 * bitSeconds, 2) + " us (" + Numbers.fixed(1e-3 / bitSeconds, 2)
                + " kbit/s) in the line code "
                + Words.of(code) + ", keyed with "
                + Words.of(alike.get(0).keying()) + ".");
    }

    private void failedPackets() {
        List<Burst> failed = Burst.alike(inspection.bursts()).stream()
                .filter(burst -> !inspection.before().decoded(burst))
                .toList();
        if (failed.isEmpty()) {
            return;
        }
        heading(inspection.given() == null ? "Raw bits" : "Packets that failed with the site file as given");
        List<String> bits = failed.stream()
                .map(burst -> inspection.reading().text(burst.chips()))
                .toList();
        String prefix = bits.size() > 1 ? Reading.sharedPrefix(bits) : "";
        paragraph(bits.size() + " of the bursts read"
                + (bits.size() > 1 ? ", with a shared prefix of " + Numbers.count(prefix.length(), "bit") : "") + ".");
        StringBuilder lines = new StringBuilder(prefix.isEmpty() ? "" : "     shared  " + prefix + "\n");
        for (int i = 0; i < Math.min(MOST_PACKETS_SHOWN, bits.size()); i++) {
            lines.append(String.format(
                            Locale.ROOT, "%8.2f ms  ", 1e3 * failed.get(i).startSeconds()))
                    .append(bits.get(i), 0, prefix.length())
                    .append(' ')
                    .append(bits.get(i).substring(prefix.length()))
                    .append('\n');
        }
        code(lines.toString());
    }

    private void verdict() {
        Trial after = inspection.after();
        String decoded = Numbers.count(after.packets(), "packet") + " from " + Numbers.count(after.tags(), "tag");
        String lines = SiteLines.of(inspection);
        listFindings();
        if (lines.isEmpty()) {
            if (inspection.findings().isEmpty()) {
                paragraph("No fault found. The site file decodes " + decoded + ".");
            } else if (after.packets() > 0) {
                paragraph("The site file needs no change, and decodes " + decoded + ".");
            }
            return;
        }
        if (inspection.given() == null) {
            paragraph(
                    (after.packets() > 0
                                    ? "This site file decodes " + Numbers.count(after.packets(), "packet")
                                    : "This site file holds what could be seen")
                            + ". Put in your own values where it says \"not measured\", and list the channels in the elements' order:");
        } else {
            paragraph("With these lines the receiver decodes " + decoded + ", against "
                    + inspection.before().packets() + " before. Each replaces the key of its name in the site file:");
        }
        code(lines);
    }

    private void listFindings() {
        inspection.findings().stream()
                .sorted(Comparator.comparing(finding -> finding.cause().aside()))
                .forEach(finding ->
                        paragraph((finding.cause().aside() ? "Also seen: " : "Likely cause: ") + finding.text()));
    }

    private void heading(String words) {
        page.heading(words);
        text.append('\n')
                .append(words)
                .append('\n')
                .append("-".repeat(words.length()))
                .append('\n');
    }

    private void paragraph(String words) {
        page.paragraph(words);
        text.append(words).append('\n');
    }

    private void table(Table table) {
        page.table(table);
        text.append(table.text());
    }

    private void code(String lines) {
        page.code(lines);
        text.append('\n').append(lines);
    }
}
