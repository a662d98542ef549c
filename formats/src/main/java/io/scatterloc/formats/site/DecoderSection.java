package io.scatterloc.formats.site;

import io.scatterloc.model.site.DecoderSettings;

final class DecoderSection {
    private DecoderSection() {}

    /** @param tones 0 if the waveform is wrong */
    static DecoderSettings read(Section in, int tones) {
        DecoderSettings usual = DecoderSettings.DEFAULT;
        return new DecoderSettings(
                in.get("tone_group").integer(0, tones == 0 ? WaveformSection.MAX_TONES : tones, usual.toneGroup()),
                in.get("max_overlap").integer(2, 64, usual.maxOverlap()));
    }

    static void write(DecoderSettings decoder, YamlWriter out) {
        out.put("tone_group", decoder.toneGroup());
        out.put("max_overlap", decoder.maxOverlap());
    }
}
