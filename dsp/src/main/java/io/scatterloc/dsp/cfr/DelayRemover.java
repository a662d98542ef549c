package io.scatterloc.dsp.cfr;

import io.scatterloc.model.site.Site;

/** Takes a tag's own known delay out of its responses, so that only the path is left. Any thread may use it. */
public final class DelayRemover {
    private final Site site;

    public DelayRemover(Site site) {
        this.site = site;
    }

    /** Works in place: tone n is multiplied by exp(+j2πn · delay · spacing). */
    public void apply(String tag, PacketCfr packet) {
        double step =
                2 * Math.PI * site.tag().delays().lengthM(tag) / site.waveform().unambiguousRangeM();
        for (int n = 0; n < site.waveform().subcarriers() && step != 0; n++) {
            float cos = (float) Math.cos(n * step);
            float sin = (float) Math.sin(n * step);
            for (int tx = 0; tx < site.transmitters().size(); tx++) {
                Snapshots band = packet.backscatter(tx);
                for (int k = 0; k < band.count(); k++) {
                    float[] row = band.row(k);
                    for (int i = n * band.antennas(); i < (n + 1) * band.antennas(); i++) {
                        float re = row[i];
                        row[i] = re * cos - row[band.width() + i] * sin;
                        row[band.width() + i] = re * sin + row[band.width() + i] * cos;
                    }
                }
            }
        }
    }
}
