package io.scatterloc.receiver.control;

import io.scatterloc.outputs.http.Health;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;

/** Turns a running daemon's health and meters into findings. They follow the shipped alerts, but look back one minute. */
final class Examination {
    private static final String LATELY = " in the last minute";
    private static final String FREE_CPU =
            "free or add cores, set the CPU governor to performance, or try --estimator srae; raise --buffer if the load comes in bursts";
    private static final String CHECK_LINK =
            "for overflow, free some CPU; otherwise check the MTU, the cables and the drops in 'ethtool -S'";
    private static final double MOST_LOST_SHARE = 0.001;
    private static final double LEAST_FREE_BYTES = 200e6;

    /** Fewer bursts or packets than this prove nothing by giving no result. */
    private static final int EVIDENCE = 60;

    private final Readings readings;
    private final List<Diagnosis.Finding> findings = new ArrayList<>();

    private Examination(Readings readings) {
        this.readings = readings;
    }

    static Diagnosis of(String summary, Health health, Readings readings) {
        Examination examination = new Examination(readings);
        Optional<String> dead = health.whyDead();
        Optional<String> notReady = health.whyNotReady();
        boolean starting = dead.isEmpty()
                && notReady.filter(why -> why.startsWith("starting")).isPresent();
        dead.ifPresent(why -> examination.fault("dead", why, "start it again, and keep the log for a bug report"));
        notReady.ifPresent(why -> examination.fault(
                "not_ready",
                "not ready: " + why,
                starting
                        ? "ask again in a minute; opening the radio and warming up take time, and the log says which it is at"
                        : "mend the other findings first; if there are none, the log says why its input has stalled"));
        examination.input();
        if (dead.isEmpty() && notReady.isEmpty()) {
            examination.signal();
            examination.results();
        }
        examination.load();
        examination.outputs();
        examination.fusion();
        examination.settings();
        boolean faulty = examination.findings.stream().anyMatch(Diagnosis.Finding::fault);
        Diagnosis.State running = faulty ? Diagnosis.State.UNWELL : Diagnosis.State.WELL;
        return new Diagnosis(starting ? Diagnosis.State.STARTING : running, summary, examination.findings);
    }

    private void input() {
        where("radio_streaming", value -> value == 0)
                .fault(
                        "the radio does not stream",
                        "the log has UHD's message; check power, links and addresses, and that no other program holds the radio");
        where("radio_faults", value -> value > 0).warn("the radio reported {label} {count} times" + LATELY, CHECK_LINK);
        where("radio_restarts", value -> value > 1)
                .warn(
                        "the stream was restarted {count} times" + LATELY,
                        "look for a flapping link in 'journalctl -k', then at the radio's power, cooling and reference clock");
        where("replay_slips", value -> value > 0)
                .warn(
                        "the replay fell behind its sample rate" + LATELY,
                        "put the capture on a faster disk, or free some CPU");
        boolean much = readings.sum("samples_lost") > MOST_LOST_SHARE * readings.sum("samples_received");
        for (Readings.Reading lost : where("samples_lost", value -> value > 0).found) {
            findings.add(new Diagnosis.Finding(
                    "samples_lost",
                    much,
                    Math.round(lost.value()) + " samples were lost to " + lost.label() + LATELY,
                    lost.label().equals("ring_full") ? FREE_CPU : CHECK_LINK));
        }
    }

    private void signal() {
        where("transmitter_locked", value -> value == 0)
                .fault(
                        "transmitter {label} is not heard",
                        "check its power and antenna, and clocks.transmitter_ppm; if all are lost, check the carrier band's cables");
        where("channel_dead", value -> value == 1)
                .fault(
                        "channel {label} carries no signal",
                        "swap its cable with a neighbour's: if the fault moves it is the antenna, filter or cable, and if not, the radio");
        where("channel_clipped_blocks", value -> value > EVIDENCE)
                .fault(
                        "channel {label} clips",
                        "lower the gain or add attenuation, equally on all of that band's channels");
        where("tones_masked", value -> value > 0)
                .warn(
                        "{count} tones are masked for narrowband interference",
                        "take a recording, find the interferer with 'scatterloc inspect', and remove or filter it");
        where("packets_outside_clocks", value -> value > 0)
                .warn(
                        "{count} packets lay outside clocks.{label}" + LATELY,
                        "raise that setting to the value that the log gives, since tags further out are missed");
    }

    private void results() {
        double packets = readings.sum("packets_decoded");
        where("decoder_bursts", value -> value > EVIDENCE && packets == 0)
                .fault(
                        "{count} bursts arrived" + LATELY + ", and none decoded",
                        "check the site file's tag section; take a recording with 'scatterloc record', and inspect it");
        where("positions", value -> value == 0 && packets > EVIDENCE)
                .fault(
                        "packets are decoded, but none is located",
                        "check the transmitters' locks, and the positions and area in the site file");
        where("calibrated", value -> value == 0)
                .warn(
                        "fixes are not calibrated, so angles and ranges may be wrong",
                        "the log says what learning lacks, which is usually tags in more places; or run 'scatterloc calibrate'");
        where("calibration_moved", value -> value == 1)
                .fault(
                        "{label} was moved or turned",
                        "put it back, or correct its position or axis_deg in the site file");
    }

    private void load() {
        where("realtime_load_ratio", value -> value > 0.9)
                .warn("the stream needs over 90% of the CPU to be had", FREE_CPU);
        where("fixes_shed", value -> value > 0)
                .warn("{count} packets were left unlocated under load" + LATELY, FREE_CPU);
        where("packets_dropped", value -> value > 0)
                .fault("{count} packets were dropped under load" + LATELY, FREE_CPU);
    }

    private void outputs() {
        where("output_ok", value -> value == 0)
                .fault(
                        "output {label} does not work",
                        "the log gives the error: free the disk, or check that the broker runs and takes the credentials");
        where("output_errors", value -> value > 0)
                .fault(
                        "output {label} failed {count} times" + LATELY,
                        "the log gives the error: free or replace the disk, and writing resumes by itself");
        where("output_dropped", value -> value > 0)
                .fault(
                        "output {label} was too slow for {count} results" + LATELY,
                        "use a faster disk, or thin that output or turn it off");
        where("mqtt_dropped", value -> value > 0)
                .fault(
                        "{count} MQTT messages ({label}) were dropped" + LATELY,
                        "check the broker and the link to it, or raise mqtt.queue");
        where("inventory_evicted", value -> value > 0)
                .warn("the inventory is full, and forgot {count} tags" + LATELY, "raise inventory.max_tags");
        where("archive_packets_lost", value -> value > 0)
                .warn(
                        "{count} packets were not archived" + LATELY + " ({label})",
                        "free the disk or use a faster one, or thin the archive");
        double neededBytes = readings.sum("file_limit_bytes") - readings.sum("file_stored_bytes");
        String freeDisk = "free some space, move rotated files away, or lower max_mb in the site file";
        where("disk_free_bytes", value -> value < LEAST_FREE_BYTES).fault("the disk is all but full", freeDisk);
        where("disk_free_bytes", value -> value >= LEAST_FREE_BYTES && value < neededBytes)
                .warn("the disk will be full before the result files reach their caps", freeDisk);
    }

    private void fusion() {
        where("kafka_dropped", value -> value > 0)
                .fault(
                        "{count} observations were dropped before Kafka" + LATELY,
                        "bring the broker back, free the disk, or raise kafka.spool_mb");
        where("fusion_set_aside", value -> value > 0)
                .warn(
                        "{count} records were set aside as {label}" + LATELY,
                        "give every host the same site file; for late ones, find the slow receiver or raise fusion.max_wait_ms");
        where("fusion_skew_seconds", value -> Math.abs(value) > 0.03)
                .warn("the clock of {label} is over 30 ms out of step", "mend that host's NTP or PTP");
    }

    private void settings() {
        where("reload_ok", value -> value == 0)
                .fault(
                        "the last reload was refused, so the site file is not what runs",
                        "mend what the log names, and reload again; a restart would fail on the same fault");
        where("reload_restart_needed", value -> value > 0)
                .warn("{count} changed settings are not in force", "restart the daemon; the log names them");
    }

    private void fault(String id, String problem, String remedy) {
        findings.add(new Diagnosis.Finding(id, true, problem, remedy));
    }

    private Symptom where(String meter, DoublePredicate test) {
        return new Symptom(
                meter,
                readings.of(meter).stream()
                        .filter(each -> test.test(each.value()))
                        .toList());
    }

    /** The series of one meter that are out of order. Each becomes a finding, named after the meter. */
    private final class Symptom {
        private final String meter;
        private final List<Readings.Reading> found;

        Symptom(String meter, List<Readings.Reading> found) {
            this.meter = meter;
            this.found = found;
        }

        void fault(String problem, String remedy) {
            add(true, problem, remedy);
        }

        void warn(String problem, String remedy) {
            add(false, problem, remedy);
        }

        private void add(boolean fault, String problem, String remedy) {
            for (Readings.Reading each : found) {
                String text = problem.replace("{count}", Long.toString(Math.round(each.value())))
                        .replace("{label}", each.label());
                findings.add(new Diagnosis.Finding(meter, fault, text, remedy));
            }
        }
    }
}
