package io.scatterloc.model.site.file;

import io.scatterloc.model.site.Waveform;

final class WaveformSection {
    static final int MAX_TONES = 1024;

    private WaveformSection() {}

    static Waveform read(Section in) {
        return new Waveform(
                in.get("center_hz").number(1e6, 1e11),
                in.get("subcarriers").integer(4, MAX_TONES),
                in.get("spacing_hz").number(1e3, 1e9));
    }

    static void write(Waveform waveform, YamlWriter out) {
        out.put("center_hz", waveform.centerHz());
        out.put("subcarriers", waveform.subcarriers());
        out.put("spacing_hz", waveform.spacingHz());
    }
}
