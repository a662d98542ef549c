package io.scatterloc.model.site;

import io.scatterloc.model.framing.Keying;
import java.util.List;

/** A room, its radios and its signal, and how to process that signal. */
public record Site(
        Area area,
        Waveform waveform,
        TagFormat tag,
        ClockTolerance clocks,
        List<Transmitter> transmitters,
        List<Receiver> receivers,
        Processing processing) {
    public Site {
        transmitters = List.copyOf(transmitters);
        receivers = List.copyOf(receivers);
    }

    /** The centre of the band that tags reflect into. */
    public double backscatterHz() {
        return waveform.centerHz() + tag.shiftHz();
    }

    /** How long it takes until this transmitter's turn comes again; 0 if it sends all the time. */
    public double cycleSeconds(Transmitter transmitter) {
        return transmitters.stream()
                .filter(transmitter::takesTurnsWith)
                .mapToDouble(Transmitter::turnSeconds)
                .sum();
    }

    public Site withProcessing(Processing other) {
        return new Site(area, waveform, tag, clocks, transmitters, receivers, other);
    }

    public Site withClocks(ClockTolerance other) {
        return new Site(area, waveform, tag, other, transmitters, receivers, processing);
    }

    public Site withWaveform(Waveform other) {
        return new Site(area, other, tag, clocks, transmitters, receivers, processing);
    }

    public Site withTag(TagFormat other) {
        return new Site(area, waveform, other, clocks, transmitters, receivers, processing);
    }

    public Site withTransmitters(List<Transmitter> others) {
        return new Site(area, waveform, tag, clocks, others, receivers, processing);
    }

    public Site withReceivers(List<Receiver> others) {
        return new Site(area, waveform, tag, clocks, transmitters, others, processing);
    }

    public Site withKeying(Keying keying) {
        return withTag(tag.withKeying(keying));
    }
}
