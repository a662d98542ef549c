package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.SigmfWriter;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.monitor.RadioWatch;
import io.scatterloc.receiver.service.Recorder;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.RadioSource;
import io.scatterloc.usrp.Fault;
import io.scatterloc.usrp.HostCheck;
import io.scatterloc.usrp.RadioConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "record", description = "Write the radio's raw samples as a SigMF recording.")
@SuppressWarnings("NullAway.Init") // picocli sets the spec, the required options and those with defaults
final class RecordCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(RecordCommand.class);
    private static final int BLOCK_SAMPLES = 16_384;
    private static final long MOST_RING_BYTES = 1L << 30;
    /** How long after the planned end a radio that has gone is still waited for. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final StopSignal stop;

    @Spec
    private CommandSpec spec;

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "NAME",
            description = "Writes NAME.sigmf-data and NAME.sigmf-meta.")
    private Path out;

    @Option(
            names = "--duration",
            paramLabel = "T",
            defaultValue = "1s",
            description = "Length, gaps included. Default: ${DEFAULT-VALUE}.")
    private Duration duration;

    @Option(
            names = "--buffer",
            paramLabel = "T",
            defaultValue = "500ms",
            description = "Signal that may wait for the disk, within 1 GiB. Default: ${DEFAULT-VALUE}.")
    private Duration buffer;

    @Mixin
    private RadioOptions radioOptions = new RadioOptions();

    RecordCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration = SiteFile.readConfiguration(config);
        Receiver receiver = radioOptions.receiver(configuration);
        RadioConfig radio = RadioOptions.config(configuration, receiver);
        double rateHz = radio.sampleRateHz();
        long samples = Math.round(duration.toNanos() * 1e-9 * rateHz);
        if (samples == 0) {
            throw new BadInputException("--duration is shorter than one sample; give a length such as 1s");
        }
        checkDestination((double) samples * radio.channels().size() * SampleBuffer.BYTES_PER_SAMPLE);
        try (RadioSource source = new RadioSource(radio, HostClock.SYSTEM)) {
            RadioWatch watch = new RadioWatch(source);
            if (!source.open(stop::raised)) {
                throw new IOException(source.text(Fault.OPEN_FAILED)
                        .map(text -> "cannot open the radio: " + text + "; " + RadioWatch.remedy(Fault.OPEN_FAILED))
                        .orElse("stopped before the radio was open"));
            }
            watch.warn(HostCheck.findings(radio));
            watch.look();
            Recorder recorder = new Recorder(source, samples, BLOCK_SAMPLES, blocks(radio, samples));
            String description = "Receiver " + receiver.id() + ": "
                    + RadioWatch.describe(source.info().orElseThrow()) + "; backscatter channels "
                    + receiver.backscatterChannels();
            double centerHz = configuration.site().waveform().centerHz();
            try (SigmfWriter writer = SigmfWriter.create(out, source.channels(), rateHz, centerHz, description)) {
                write(recorder, writer, watch, samples, rateHz);
            }
            return conclude(recorder, samples, rateHz);
        }
    }

    private void write(Recorder recorder, SigmfWriter writer, RadioWatch watch, long samples, double rateHz)
            throws IOException, InterruptedException {
        ProgressBar bar = new ProgressBar(spec.commandLine().getErr(), ProgressBar.onTerminal());
        Runnable show = () -> bar.show(
                (double) (recorder.written() + recorder.missing() + recorder.dropped()) / samples,
                totals(recorder, rateHz));
        Deadline deadline = new Deadline(duration.plus(GRACE), stop);
        try {
            recorder.run(writer::write, () -> {
                watch.look();
                show.run();
                return deadline.getAsBoolean();
            });
            show.run();
        } catch (IOException e) {
            throw new IOException(out + " ends early (" + totals(recorder, rateHz) + "): " + e.getMessage(), e);
        } finally {
            bar.end();
            watch.end();
        }
    }

    private int conclude(Recorder recorder, long samples, double rateHz) {
        LOG.info("{}: {}", out, totals(recorder, rateHz));
        if (recorder.dropped() > 0) {
            LOG.warn(
                    "The disk was too slow for {} samples, which are marked as gaps; use a faster one, or raise --buffer",
                    recorder.dropped());
        }
        if (recorder.missing() > 0) {
            LOG.warn("The radio lost {} samples, which are marked as gaps", recorder.missing());
        }
        if (recorder.position() < samples) {
            LOG.warn(stop.raised() ? "Stopped early" : "The radio fell silent, so the recording is short");
            return ExitCode.SOFTWARE;
        }
        return ExitCode.OK;
    }

    private static String totals(Recorder recorder, double rateHz) {
        return String.format(
                Locale.ROOT,
                "%.3f s written, %.3f s lost",
                recorder.written() / rateHz,
                (recorder.missing() + recorder.dropped()) / rateHz);
    }

    private int blocks(RadioConfig radio, long samples) {
        double wanted = Math.min((double) samples, buffer.toNanos() * 1e-9 * radio.sampleRateHz()) / BLOCK_SAMPLES;
        int blockBytes = BLOCK_SAMPLES * radio.channels().size() * SampleBuffer.BYTES_PER_SAMPLE;
        return (int) Math.min(wanted + 4, (double) MOST_RING_BYTES / blockBytes);
    }

    /** Before the radio is opened, which takes long. */
    private void checkDestination(double bytes) throws IOException {
        String base = out.toString().replaceFirst("\\.sigmf-(meta|data)$", "");
        for (String suffix : List.of(".sigmf-meta", ".sigmf-data")) {
            if (Files.exists(Path.of(base + suffix))) {
                throw new BadInputException(base + suffix + " exists already; remove it or choose another name");
            }
        }
        if (Files.isDirectory(out)) {
            throw new BadInputException(out + " is a folder; name the recording, as in " + out.resolve("rx1"));
        }
        long free = Disks.freeBytes(out);
        if (bytes > free) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the recording needs %.2f GB, and the disk of %s has %.2f GB free; shorten --duration",
                    bytes / 1e9,
                    out,
                    free / 1e9));
        }
    }
}
