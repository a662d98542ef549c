package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import java.util.Optional;

/** Makes the {@link Signature} of a source. */
final class Signatures {
    private Signatures() {}

    /** As measured; empty if the band holds nothing. */
    static Optional<Signature> of(String source, String transmitter, Point place, Snapshots snapshots) {
        MeanResponse mean = new MeanResponse(snapshots.tones(), snapshots.antennas());
        if (!mean.load(snapshots)) {
            return Optional.empty();
        }
        Series pairs = new Series(Signature.pairs(snapshots.antennas()));
        int pair = 0;
        for (int m = 1; m < snapshots.antennas(); m++) {
            for (int k = 0; k < m; k++, pair++) {
                for (int n = 0; n < snapshots.tones(); n++) {
                    pairs.re[pair] += mean.re(n, m) * mean.re(n, k) + mean.im(n, m) * mean.im(n, k);
                    pairs.im[pair] += mean.im(n, m) * mean.re(n, k) - mean.re(n, m) * mean.im(n, k);
                }
            }
        }
        double scale = 1 / (snapshots.tones() * mean.power());
        return Optional.of(new Signature(
                source, transmitter, place, Statistics.rounded(pairs.re, scale), Statistics.rounded(pairs.im, scale)));
    }

    /** As it would be without echoes. */
    static Signature ofDirectPath(String source, String transmitter, Point place, Steering steering) {
        int antennas = steering.elements();
        Series pairs = new Series(Signature.pairs(antennas));
        int pair = 0;
        for (int m = 1; m < antennas; m++) {
            for (int k = 0; k < m; k++, pair++) {
                double radians = steering.radiansPerM() * (steering.leadM(m, place) - steering.leadM(k, place));
                pairs.re[pair] = Math.cos(radians);
                pairs.im[pair] = Math.sin(radians);
            }
        }
        return new Signature(
                source, transmitter, place, Statistics.rounded(pairs.re, 1), Statistics.rounded(pairs.im, 1));
    }
}
