package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The carriers of the last seconds of signal, averaged coherently. The echo of someone who walks turns by a cycle with
 * each third of a metre of its path, so it averages out, and what stays is the room and the radios. One thread uses it.
 */
public final class CarrierHistory {
    private static final double BLOCK_SECONDS = 0.5;

    /** Two spans of this many blocks must agree, so a move is named within 7.5 s. */
    private static final int SPAN_BLOCKS = 7;

    /** Packets that are closer than this see the same echoes of people, and would only cost time. */
    private static final double LEAST_GAP_SECONDS = 0.02;

    /** A carrier is used only if its noise is well below the least change that names a radio. */
    private static final double MOST_NOISE_SHARE = 0.002;

    private final int transmitters;
    private final int tones;
    private final int antennas;
    private final double sampleRateHz;
    private final MeanResponse mean;
    private final List<Map<Integer, Sum>> blocks = new ArrayList<>();
    private Map<Integer, Sum> open = new TreeMap<>();
    private double openedSeconds = Double.NaN;
    private double lastSeconds = Double.NaN;

    /** The mean of each carrier that was heard well in a stretch of signal, by its transmitter's index. */
    public static final class Span {
        final Map<Integer, Response> carriers = new TreeMap<>();

        private Span() {}
    }

    /** A sum of responses at unit power, with the noise power in each of its values. */
    private static final class Sum {
        final Response response;
        double noisePower;

        Sum(Response response, double noisePower) {
            this.response = response;
            this.noisePower = noisePower;
        }
    }

    public CarrierHistory(Site site, Receiver receiver) {
        transmitters = site.transmitters().size();
        tones = site.waveform().subcarriers();
        antennas = receiver.array().elements();
        sampleRateHz = receiver.sampleRateHz();
        mean = new MeanResponse(tones, antennas);
    }

    /** Takes a packet that no calibration has touched, and returns whether the {@link #spans} have moved on. */
    public boolean add(PacketCfr packet) {
        double seconds = packet.startSample() / sampleRateHz;
        if (Math.abs(seconds - lastSeconds) < LEAST_GAP_SECONDS) {
            return false;
        }
        lastSeconds = seconds;
        boolean closing = Math.abs(seconds - openedSeconds) >= BLOCK_SECONDS;
        if (closing) {
            blocks.add(open);
            if (blocks.size() > 2 * SPAN_BLOCKS) {
                blocks.remove(0);
            }
            open = new TreeMap<>();
        }
        if (open.isEmpty()) {
            openedSeconds = seconds;
        }
        for (int tx = 0; tx < transmitters; tx++) {
            if (mean.load(packet.carrier(tx))) {
                Response response = Response.of(mean, antennas, tones);
                response.advance(1 / Math.sqrt(mean.power()), 0);
                addTo(open, tx, new Sum(response, mean.noiseShare()));
            }
        }
        return closing;
    }

    /** Returns the last two spans, or none until there has been enough signal for both. */
    public List<Span> spans() {
        return blocks.size() < 2 * SPAN_BLOCKS
                ? List.of()
                : List.of(span(blocks.subList(0, SPAN_BLOCKS)), span(blocks.subList(SPAN_BLOCKS, blocks.size())));
    }

    /** Returns the last span, or nothing until there has been enough signal for it. */
    public Optional<Span> latest() {
        return blocks.size() < SPAN_BLOCKS
                ? Optional.empty()
                : Optional.of(span(blocks.subList(blocks.size() - SPAN_BLOCKS, blocks.size())));
    }

    /** Returns all that is kept as one span, however short it is. */
    public Span whole() {
        List<Map<Integer, Sum>> all = new ArrayList<>(blocks);
        all.add(open);
        return span(all);
    }

    /** Forgets all signal. Responses from before and after a reopen cannot be averaged. */
    public void clear() {
        blocks.clear();
        open.clear();
        openedSeconds = Double.NaN;
        lastSeconds = Double.NaN;
    }

    private Span span(List<Map<Integer, Sum>> parts) {
        Map<Integer, Sum> sums = new TreeMap<>();
        parts.forEach(block ->
                block.forEach((tx, sum) -> addTo(sums, tx, new Sum(sum.response.copy(), sum.noisePower))));
        Span span = new Span();
        sums.forEach((tx, sum) -> {
            if (sum.noisePower <= MOST_NOISE_SHARE * sum.response.power()) {
                span.carriers.put(tx, sum.response);
            }
        });
        return span;
    }

    /** A transmitter's timing and phase are arbitrary in each packet, so a part is first turned to those of the sum. */
    private static void addTo(Map<Integer, Sum> sums, int tx, Sum part) {
        Sum sum = sums.putIfAbsent(tx, part);
        if (sum != null) {
            part.response.alignTo(sum.response);
            sum.response.add(part.response, 1, 0);
            sum.noisePower += part.noisePower;
        }
    }
}
