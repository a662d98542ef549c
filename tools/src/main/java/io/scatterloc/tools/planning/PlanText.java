package io.scatterloc.tools.planning;

import io.scatterloc.model.Words;
import io.scatterloc.tools.planning.Advisor.Change;
import io.scatterloc.tools.planning.Advisor.Finding;
import io.scatterloc.tools.report.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The words and the table that the terminal and the page share. */
record PlanText(Conditions conditions, List<Outlook> outlooks, List<Finding> findings) {
    String summary() {
        StringBuilder text = new StringBuilder(table().text()).append('\n');
        text.append(headline()).append('\n').append(basis()).append('\n');
        caveats().forEach(caveat -> text.append(caveat).append('\n'));
        if (!findings.isEmpty()) {
            text.append('\n').append(adviceBasis()).append('\n');
            findings.forEach(
                    finding -> text.append("- ").append(advice(finding)).append('\n'));
        }
        if (!lines(findings).isEmpty()) {
            text.append('\n').append(linesLead()).append('\n').append(lines(findings));
        }
        return text.toString();
    }

    String headline() {
        Outlook first = outlooks.get(0);
        Forecast forecast = first.forecast();
        return forecast.heardShare() == 0
                ? "With " + first.layout().name() + " no tag is heard."
                : String.format(
                        Locale.ROOT,
                        "With %s and the locator %s, half the fixes are within %.2f m, and nine in ten within %.2f m.",
                        first.layout().name(),
                        first.locator(),
                        forecast.medianM(),
                        forecast.p90M());
    }

    String basis() {
        return "This is a simulation, not a measurement: " + conditions.rooms() + " random rooms of the kind "
                + Words.of(conditions.kind()) + " at an SNR of " + Words.plain(conditions.snrDb())
                + " dB, with flawless, calibrated hardware and no collisions. A real site may well do worse.";
    }

    List<String> caveats() {
        return outlooks.stream()
                .flatMap(each ->
                        each.caveats().stream().map(caveat -> each.layout().name() + ": " + caveat))
                .toList();
    }

    Table table() {
        Table table = new Table(
                List.of("site", "locator"),
                List.copyOf(outlooks.get(0).forecast().figures().keySet()));
        for (Outlook outlook : outlooks) {
            outlook.forecasts()
                    .forEach((method, forecast) -> table.add(
                            List.of(outlook.layout().name(), method.toString()),
                            forecast.figures().values().stream()
                                    .map(Table::number)
                                    .toList()));
        }
        return table;
    }

    String adviceBasis() {
        return "Suggestions for " + outlooks.get(0).layout().name() + " with "
                + outlooks.get(0).locator()
                + ". Each builds on those before it, and its figures are from " + conditions.rooms()
                + " further rooms, which had no part in choosing it.";
    }

    static String advice(Finding finding) {
        String subject = Character.toUpperCase(finding.subject().charAt(0))
                + finding.subject().substring(1) + ": ";
        if (finding.change().isEmpty()) {
            return subject
                    + (finding.tried() == 0
                            ? "there is no other to try."
                            : "found nothing clearly better among " + finding.tried() + " others.");
        }
        Change change = finding.change().orElseThrow();
        Forecast before = change.before();
        Forecast after = change.after();
        String heard = String.format(
                Locale.ROOT,
                " The packets heard go from %.0f%% to %.0f%%.",
                100 * before.heardShare(),
                100 * after.heardShare());
        if (before.heardShare() == 0) {
            return subject + change.description() + "." + heard;
        }
        return String.format(
                Locale.ROOT,
                "%s%s. The median goes from %.2f to %.2f m, and the 90th percentile from %.2f to %.2f m.%s",
                subject,
                change.description(),
                before.medianM(),
                after.medianM(),
                before.p90M(),
                after.p90M(),
                Math.abs(after.heardShare() - before.heardShare()) >= 0.01 ? heard : "");
    }

    String linesLead() {
        return "To follow them all, put these lines in place of the same sections of "
                + outlooks.get(0).layout().name() + ":";
    }

    /** Returns the site file's lines for all the changes together, the transmitters before the receivers. */
    static String lines(List<Finding> findings) {
        Map<String, String> sections = new TreeMap<>(Comparator.reverseOrder());
        findings.forEach(each -> each.change().ifPresent(change -> sections.put(change.section(), change.lines())));
        return String.join("", sections.values());
    }
}
