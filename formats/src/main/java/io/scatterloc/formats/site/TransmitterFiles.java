package io.scatterloc.formats.site;

import io.scatterloc.formats.loop.LoopedComb;
import io.scatterloc.formats.loop.SampleFormat;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Waveform;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The files that transmitters loop. Each is turned into a comb and a table of pilots as the site is read, so a site that
 * is written out again, as in an archive, does not need them.
 */
final class TransmitterFiles {
    /** The site's comb must hold this share of a file's power. An OFDM symbol's sidelobes take a few percent. */
    private static final double LEAST_POWER_SHARE = 0.9;

    /** The comb of each {@code file} key that could be read, in the order listed. */
    private final Map<Value, LoopedComb> combs = new LinkedHashMap<>();

    private boolean named;

    /** Reads the files. {@code receivers} is empty if that section has errors. */
    TransmitterFiles(List<Value> transmitters, List<Receiver> receivers, Path folder) {
        List<Double> ratesHz =
                receivers.stream().map(Receiver::sampleRateHz).distinct().toList();
        for (Value entry : transmitters) {
            Value file = entry.section().get("file");
            Value format = entry.section().get("file_format");
            Value rate = entry.section().get("file_rate_hz");
            named |= file.isPresent();
            if (file.isPresent()) {
                read(file, format, rate, ratesHz, folder);
            } else if (format.isPresent() || rate.isPresent()) {
                (format.isPresent() ? format : rate).conflict("this describes a file; add the key file, or remove it");
            }
        }
    }

    /** Whether any transmitter names a file, readable or not. */
    boolean named() {
        return named;
    }

    /** The most tones that a file has; 0 if none could be read. */
    int tones() {
        return combs.values().stream().mapToInt(LoopedComb::tones).max().orElse(0);
    }

    Optional<Double> spacingHz() {
        return combs.values().stream().map(LoopedComb::spacingHz).findFirst();
    }

    /** The file's comb, if it could be read and lies on the site's. */
    Optional<LoopedComb> fit(Value file, Waveform waveform) {
        LoopedComb comb = combs.get(file);
        if (comb == null) {
            return Optional.empty();
        }
        if (Math.abs(comb.spacingHz() - waveform.spacingHz()) > 1e-3) {
            file.reject(String.format(
                    Locale.ROOT,
                    "its tones are %.0f Hz apart and the site's %.0f Hz, but all transmitters share one spacing;"
                            + " check file_rate_hz, file_format and waveform.spacing_hz",
                    comb.spacingHz(),
                    waveform.spacingHz()));
        } else if (comb.powerShare(waveform.subcarriers()) < LEAST_POWER_SHARE) {
            file.reject(String.format(
                    Locale.ROOT,
                    "it has %d tones, and the site's %d hold only %.0f%% of its power; raise waveform.subcarriers, or"
                            + " leave it out",
                    comb.tones(),
                    waveform.subcarriers(),
                    100 * comb.powerShare(waveform.subcarriers())));
        }
        return file.isValid() ? Optional.of(comb) : Optional.empty();
    }

    private void read(Value file, Value format, Value rate, List<Double> receiverRatesHz, Path folder) {
        Optional<Path> path = file.file(folder);
        SampleFormat kind = format.choice(
                path.flatMap(name -> SampleFormat.ofName(name.toString())).orElse(SampleFormat.SC16));
        if (!rate.isPresent() && receiverRatesHz.size() != 1) {
            if (!receiverRatesHz.isEmpty()) {
                rate.reject("the receivers' rates differ, so give the rate at which the file is played");
            }
            return;
        }
        double rateHz = rate.isPresent() ? rate.number(1e3, 1e10) : receiverRatesHz.get(0);
        if (path.isEmpty() || !file.isValid() || !format.isValid() || !rate.isValid()) {
            return;
        }
        try {
            LoopedComb comb = LoopedComb.read(path.get(), kind, rateHz);
            if (comb.tones() > WaveformSection.MAX_TONES) {
                file.reject("it has " + comb.tones() + " tones, and the receiver takes " + WaveformSection.MAX_TONES
                        + "; check file_format, since samples of another type look like many tones,"
                        + " or loop a shorter symbol");
            } else {
                combs.put(file, comb);
            }
        } catch (BadInputException refusal) {
            file.reject(String.valueOf(refusal.getMessage()));
        }
    }
}
