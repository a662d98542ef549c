package io.scatterloc.formats.site;

import io.scatterloc.model.site.Waveform;

final class WaveformSection {
    static final int MAX_TONES = 1024;

    private static final double LEAST_SPACING_HZ = 1e3;

    private WaveformSection() {}

    /** Reads the waveform. If transmitters name files, the comb defaults to theirs, or to 0 tones if none is read. */
    static Waveform read(Section in, TransmitterFiles files) {
        double centerHz = in.get("center_hz").number(1e6, 1e11);
        Value tones = in.get("subcarriers");
        Value spacing = in.get("spacing_hz");
        return new Waveform(
                centerHz,
                files.named() ? tones.integer(4, MAX_TONES, files.tones()) : tones.integer(4, MAX_TONES),
                files.named()
                        ? spacing.number(
                                LEAST_SPACING_HZ,
                                1e9,
                                Math.rint(files.spacingHz().orElse(LEAST_SPACING_HZ)))
                        : spacing.number(LEAST_SPACING_HZ, 1e9));
    }

    static void write(Waveform waveform, YamlWriter out) {
        out.put("center_hz", waveform.centerHz());
        out.put("subcarriers", waveform.subcarriers());
        out.put("spacing_hz", waveform.spacingHz());
    }
}
