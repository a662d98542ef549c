package io.scatterloc.formats.site;

import io.scatterloc.model.site.EstimatorSettings;

final class EstimatorSection {
    private EstimatorSection() {}

    /** @param tones 0 if the waveform is wrong */
    static EstimatorSettings read(Section in, int tones) {
        EstimatorSettings usual = EstimatorSettings.DEFAULT;
        return new EstimatorSettings(
                in.get("method").choice(usual.method()),
                in.get("delay_grid").integer(Math.max(16, tones), 65_536, usual.delayGrid()),
                in.get("angle_grid").integer(8, 4096, usual.angleGrid()),
                in.get("srae_threshold").number(0.001, 1, usual.sraeThreshold()),
                in.get("jrac_delay_threshold").number(0.001, 1, usual.jracDelayThreshold()),
                in.get("jrac_clip_threshold").number(0.001, 1, usual.jracClipThreshold()),
                in.get("fft_threshold").number(0.001, 1, usual.fftThreshold()),
                in.get("music_threshold").number(0.001, 1, usual.musicThreshold()),
                in.get("ir_threshold").number(0.001, 1, usual.irThreshold()));
    }

    static void write(EstimatorSettings estimator, YamlWriter out) {
        out.put("method", estimator.method());
        out.put("delay_grid", estimator.delayGrid());
        out.put("angle_grid", estimator.angleGrid());
        out.put("srae_threshold", estimator.sraeThreshold());
        out.put("jrac_delay_threshold", estimator.jracDelayThreshold());
        out.put("jrac_clip_threshold", estimator.jracClipThreshold());
        out.put("fft_threshold", estimator.fftThreshold());
        out.put("music_threshold", estimator.musicThreshold());
        out.put("ir_threshold", estimator.irThreshold());
    }
}
