package io.scatterloc.receiver.source;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.receiver.monitor.Checklist;
import io.scatterloc.usrp.Fault;
import io.scatterloc.usrp.Finding;
import io.scatterloc.usrp.HostCheck;
import io.scatterloc.usrp.RadioConfig;
import io.scatterloc.usrp.RadioInfo;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;

/** Opens a radio as {@code run} would, streams for a few seconds, and judges the stream and each channel's level. */
public final class RadioTrial {
    private static final Duration OPEN_LIMIT = Duration.ofMinutes(2);
    private static final Duration STREAM_LIMIT = Duration.ofSeconds(10);
    /** Thirty times what the sockets' buffers hold, so a host that is a few percent too slow shows it. */
    private static final double SIGNAL_SECONDS = 3;

    private static final int BLOCK_SAMPLES = 16_384;
    /** 99% of full scale: a down-converter's filters round the flat tops off. */
    private static final int CLIPPED = 32_440;

    private static final double MOST_CLIPPED_SHARE = 1e-3;

    private RadioTrial() {}

    /** Judges the host's settings for this radio, which stays closed. */
    public static void checkHost(RadioPlan radio, Checklist list) {
        int streamers = radio.config().streamers();
        list.note(radio.channels() + " channels on " + streamers + (streamers == 1 ? " streamer" : " streamers")
                + " (radio.streamers)");
        List<Finding> findings = HostCheck.findings(radio.config());
        findings.forEach(each -> list.warn(each.problem(), each.remedy()));
        if (findings.isEmpty()) {
            list.ok("nothing found against the host's settings");
        }
    }

    public static void run(RadioPlan radio, Checklist list, BooleanSupplier stop) {
        try (RadioSource source = new RadioSource(radio, HostClock.SYSTEM)) {
            if (!source.open(new Deadline(OPEN_LIMIT, stop))) {
                list.fail(
                        "cannot open the radio: "
                                + source.text(Fault.OPEN_FAILED).orElse("it has not answered"),
                        RadioWatch.remedy(Fault.OPEN_FAILED));
                return;
            }
            RadioInfo info = source.info().orElseThrow();
            list.ok(RadioWatch.describe(info));
            info.findings().forEach(each -> list.warn(each.problem(), each.remedy()));
            stream(source, radio.config(), list, stop);
        } catch (BadInputException | IOException e) {
            list.fail(
                    String.valueOf(e.getMessage()), "change the settings or the software; trying again will not help");
        }
    }

    private static void stream(RadioSource source, RadioConfig config, Checklist list, BooleanSupplier stop)
            throws IOException {
        SampleBlock block = new SampleBlock(new SampleBuffer(source.channels(), BLOCK_SAMPLES, source.layout()));
        Deadline deadline = new Deadline(STREAM_LIMIT, stop);
        long received = 0;
        long spanned = 0;
        boolean enough = false;
        while (!enough && !deadline.getAsBoolean() && source.read(block)) {
            received += block.samples();
            spanned = block.samples() > 0 ? block.firstSample() + block.samples() : spanned;
            enough = spanned >= SIGNAL_SECONDS * config.sampleRateHz() && block.samples() == BLOCK_SAMPLES;
        }
        String amount = String.format(Locale.ROOT, "received %.2f s of signal", received / config.sampleRateHz());
        long lost = spanned - received;
        if (!enough) {
            list.fail(amount + " in " + STREAM_LIMIT.toSeconds() + " s", RadioWatch.remedy(Fault.TIMEOUT));
        } else if (lost == 0) {
            list.ok(amount + ", and lost no sample");
        } else {
            Fault costliest =
                    Collections.max(List.of(Fault.values()), Comparator.comparingLong(source.stream()::lostSamples));
            list.warn(
                    String.format(
                            Locale.ROOT,
                            "%s, and lost %d samples of each channel (%.3g%%)",
                            amount,
                            lost,
                            100.0 * lost / spanned),
                    RadioWatch.remedy(costliest));
        }
        for (Fault fault : Fault.values()) {
            source.text(fault)
                    .ifPresent(text -> list.warn(
                            source.stream().faults(fault) + " x " + RadioWatch.label(fault) + ": " + text,
                            RadioWatch.remedy(fault)));
        }
        for (int channel = 0; enough && channel < source.channels(); channel++) {
            level(block.buffer(), channel, list);
        }
    }

    private static void level(SampleBuffer buffer, int channel, Checklist list) {
        double power = 0;
        int clipped = 0;
        boolean constant = true;
        int first = buffer.words().get(buffer.index(channel, 0));
        for (int n = 0; n < BLOCK_SAMPLES; n++) {
            int word = buffer.words().get(buffer.index(channel, n));
            int i = (short) word;
            int q = word >> 16;
            power += (double) i * i + (double) q * q;
            clipped += Math.max(Math.abs(i), Math.abs(q)) >= CLIPPED ? 1 : 0;
            constant &= word == first;
        }
        double dbfs = 10 * Math.log10(power / BLOCK_SAMPLES / (32_768.0 * 32_768.0));
        String text = String.format(Locale.ROOT, "stream channel %d: %.1f dBFS", channel, dbfs);
        if (constant) {
            list.warn("stream channel " + channel + " is dead", "check its cable, radio.antenna and radio.channels");
        } else if (clipped > MOST_CLIPPED_SHARE * BLOCK_SAMPLES) {
            list.warn(
                    text + ", and clipping",
                    "lower radio.gain_db, put an attenuator before this input, or lower the transmitters' power");
        } else {
            list.ok(text);
        }
    }
}
