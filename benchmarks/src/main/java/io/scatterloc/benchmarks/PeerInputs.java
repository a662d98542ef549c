package io.scatterloc.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.EstimatorSettings.Method;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Hands a capture's first CFRs to the peers, with our estimators' answers and times for them. It writes
 * {@code inputs.json}, and {@code cfrs.f32} with each link's carrier and then backscatter rows, big-endian.
 */
public final class PeerInputs {
    private static final int PACKETS = 32;
    private static final List<Method> METHODS = List.of(Method.SRAE, Method.JRAC);

    private PeerInputs() {}

    /** Takes the site file, the capture, the output folder, and the seconds to time each estimator for. */
    public static void main(String[] args) throws IOException {
        Site site = SiteFile.read(Path.of(args[0]));
        Path capture = Path.of(args[1]);
        Path out = Path.of(args[2]);
        double seconds = Double.parseDouble(args[3]);
        Receiver receiver = site.receivers().stream()
                .filter(r -> r.id().equals(SigmfCapture.baseName(capture)))
                .findFirst()
                .orElse(site.receivers().get(0));
        FramePlan plan = new FramePlan(site, receiver);
        List<PacketCfr> packets = Chain.packets(plan, SigmfCapture.open(capture, receiver), PACKETS);

        Map<String, Object> ours = new HashMap<>();
        for (Method method : METHODS) {
            // The peers use the paper's grids and thresholds, whatever the site file has.
            LinkEstimator estimator = new LinkEstimator(site.withProcessing(Processing.DEFAULT.with(method)), receiver);
            List<double[]> answers = answers(site, estimator, packets);
            secondsPerPass(estimator, packets, seconds); // Warms up.
            double perLink = secondsPerPass(estimator, packets, seconds) / answers.size();
            ours.put(method.name().toLowerCase(Locale.ROOT), Map.of("seconds_per_link", perLink, "answers", answers));
        }
        Map<String, Object> inputs = describe(plan);
        inputs.put("ours", ours);
        inputs.put("links", writeCfrs(plan, packets, out.resolve("cfrs.f32")));
        new ObjectMapper().writeValue(out.resolve("inputs.json").toFile(), inputs);
    }

    private static Map<String, Object> describe(FramePlan plan) {
        Map<String, Object> inputs = new HashMap<>();
        inputs.put("java", Runtime.version() + ", " + plan.kernels().description());
        inputs.put("sample_rate_hz", plan.sampling().sampleRateHz());
        inputs.put("period", plan.sampling().periodSamples());
        inputs.put("fold", plan.sampling().fold());
        inputs.put("tones", plan.tones());
        inputs.put("antennas", plan.antennas());
        inputs.put("spacing_m", plan.receiver().array().spacingM());
        inputs.put("spacing_hz", plan.site().waveform().spacingHz());
        inputs.put("center_hz", plan.site().waveform().centerHz());
        inputs.put("shift_hz", plan.site().tag().shiftHz());
        inputs.put("settings", EstimatorSettings.DEFAULT);
        return inputs;
    }

    /** Range and sin θ of each link, or nothing where the estimator found no path. */
    private static List<double[]> answers(Site site, LinkEstimator estimator, List<PacketCfr> packets) {
        List<double[]> answers = new ArrayList<>();
        for (PacketCfr packet : packets) {
            List<Link> links = estimator.estimate(packet);
            for (Transmitter transmitter : site.transmitters()) {
                answers.add(links.stream()
                        .filter(link -> link.transmitter().equals(transmitter.id()))
                        .map(link -> new double[] {
                            link.rangeM(), Math.sin(link.angleRadians().orElse(0))
                        })
                        .findFirst()
                        .orElse(new double[0]));
            }
        }
        return answers;
    }

    /** This thread's CPU time for one pass over the packets. */
    private static double secondsPerPass(LinkEstimator estimator, List<PacketCfr> packets, double seconds) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long start = clock.getCurrentThreadCpuTime();
        long links = 0;
        int passes = 0;
        double spent;
        do {
            for (PacketCfr packet : packets) {
                links += estimator.estimate(packet).size();
            }
            passes++;
            spent = 1e-9 * (clock.getCurrentThreadCpuTime() - start);
        } while (spent < seconds);
        if (links == 0) {
            throw new IllegalStateException("the estimator found no path in any packet");
        }
        return spent / passes;
    }

    private static List<Map<String, Object>> writeCfrs(FramePlan plan, List<PacketCfr> packets, Path file)
            throws IOException {
        List<Map<String, Object>> links = new ArrayList<>();
        try (DataOutputStream data = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (PacketCfr packet : packets) {
                for (int tx = 0; tx < plan.transmitters(); tx++) {
                    var from = plan.site().transmitters().get(tx).position();
                    var to = plan.receiver().position();
                    links.add(Map.of(
                            "baseline_m", from.distanceTo(to),
                            "longest_m", plan.site().area().longestPathM(from, to),
                            "snapshots",
                                    List.of(write(packet.carrier(tx), data), write(packet.backscatter(tx), data))));
                }
            }
        }
        return links;
    }

    private static int write(Snapshots band, DataOutputStream data) throws IOException {
        for (int k = 0; k < band.count(); k++) {
            for (float value : band.row(k)) {
                data.writeFloat(value);
            }
        }
        return band.count();
    }
}
