package io.scatterloc.receiver.service;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.formats.Disks;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.OutputSettings;
import io.scatterloc.outputs.lines.StorageEstimate;
import io.scatterloc.receiver.monitor.Checklist;
import io.scatterloc.receiver.monitor.SiteReview;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.receiver.source.RadioTrial;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What {@code check} tests before a daemon first runs: the site, the room for its results, the host and the radios. */
public final class Preflight {
    private static final double SECONDS_PER_DAY = 86_400;

    /** Thinning keeps about one row in this many, of tags that send every 0.3 s and move for a tenth of the time. */
    private static final double THINNING = 85;

    private Preflight() {}

    public static void checkSite(Configuration configuration, Checklist list) {
        list.heading("Site");
        List<SiteReview.Flaw> flaws = SiteReview.of(configuration);
        flaws.forEach(flaw -> list.warn(flaw.problem(), flaw.remedy()));
        if (flaws.isEmpty()) {
            list.ok("the layout can give positions, and no zone or reference tag lies outside the area");
        }
    }

    public static void checkOutputs(Configuration configuration, Path dataDir, double packetRate, Checklist list)
            throws IOException {
        list.heading("Outputs, estimated at "
                + BigDecimal.valueOf(packetRate).stripTrailingZeros().toPlainString()
                + " packets a second (--packet-rate)");
        long caps = 0;
        for (String name : OutputSettings.NAMES) {
            FileSettings file = configuration.outputs().file(name);
            if (!file.enabled()) {
                list.note(name + ": off");
                continue;
            }
            caps += file.maxBytes();
            double bytesPerDay = StorageEstimate.bytesPerPacket(
                            configuration.site(), configuration.services().payload(), name, file.compress())
                    * packetRate
                    / file.every()
                    * SECONDS_PER_DAY;
            list.note(format(
                    "%s: %.0f MB a day, so the cap of %.0f MB holds %.2f days",
                    name, bytesPerDay / 1e6, file.maxBytes() / 1e6, file.maxBytes() / bytesPerDay));
        }
        HistorySettings history = configuration.services().history();
        caps += history.enabled() ? history.maxBytes() : 0;
        checkHistory(history, packetRate, list);
        if (configuration.archive().enabled()) {
            long archiveBytes = configuration.archive().maxBytes();
            caps += archiveBytes;
            list.note(format("archive: up to %.0f MB", archiveBytes / 1e6));
        }
        Path existing = Disks.existing(dataDir);
        long free = Disks.freeBytes(dataDir);
        String room =
                format("the caps total %.1f GB, and the disk of %s has %.1f GB free", caps / 1e9, dataDir, free / 1e9);
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            list.fail(
                    existing + " is not a folder that this user can write",
                    "choose another --data-dir, or change its owner");
        } else if (caps > free) {
            list.warn(
                    room,
                    "lower the max_mb of outputs, history or archive, or free some space, unless earlier results make up the difference");
        } else {
            list.ok(room);
        }
    }

    private static void checkHistory(HistorySettings history, double packetRate, Checklist list) {
        if (!history.enabled()) {
            list.note("history: off");
            return;
        }
        double bytesPerDay = StorageEstimate.HISTORY_ROW_BYTES * packetRate * SECONDS_PER_DAY;
        double wholeDays = history.maxBytes() / bytesPerDay;
        double heldDays = wholeDays * THINNING;
        double askedDays = history.maxAge().toSeconds() / SECONDS_PER_DAY;
        String held = format(
                "history: %.0f MB a day, so the cap of %.0f MB holds %.1f days whole or about %.0f thinned, and max_days is %.1f",
                bytesPerDay / 1e6, history.maxBytes() / 1e6, wholeDays, heldDays, askedDays);
        // The default age is only an upper limit, which nobody has asked to reach.
        if (heldDays < askedDays && !history.maxAge().equals(HistorySettings.DEFAULT.maxAge())) {
            list.warn(
                    held,
                    format(
                            "raise history.max_mb to %.0f, or lower history.max_days",
                            Math.ceil(askedDays * bytesPerDay / THINNING / 1e6)));
        } else {
            list.note(held);
        }
    }

    public static void checkHost(Checklist list) {
        list.heading("Host");
        Kernels kernels = Kernels.best();
        String java = "Java " + Runtime.version().feature() + ", " + kernels.description();
        if (kernels.vectorised()) {
            list.ok(java);
        } else {
            list.warn(java, "use a CPU with SIMD, and start with bin/scatterloc, which turns the Vector API on");
        }
        int processors = Runtime.getRuntime().availableProcessors();
        if (processors > 1) {
            list.ok(processors + " processors");
        } else {
            list.warn("one processor must both read the radio and decode", "give the process at least two");
        }
    }

    public static void checkRadio(String id, RadioPlan radio, boolean noRadio, Checklist list, StopSignal stop) {
        list.heading("Radio of " + id + " (" + radio.deviceArgs() + ")");
        RadioTrial.checkHost(radio, list);
        if (noRadio) {
            list.note("not opened, because of --no-radio");
        } else {
            RadioTrial.run(radio, list, stop);
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation's library is not a dependency
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
