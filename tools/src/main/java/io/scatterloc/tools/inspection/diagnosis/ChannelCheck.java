package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.spectrum.ChannelSpectrum;
import io.scatterloc.tools.inspection.spectrum.Spectra;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Holds the receiver's rate and channel lists against what the channels carry. */
public final class ChannelCheck {
    static final double RATE_TOLERANCE = 1e-7;

    private static final double MOST_CLIPPED_SHARE = 1e-4;
    private static final int MOST_ELEMENTS = 8;

    private ChannelCheck() {}

    /** The site's channel lists mean something only if they were {@code listed} by the user. */
    public static Proposal check(Site site, boolean listed, Spectra spectra, double rateHz) {
        Receiver receiver = Sites.receiver(site);
        List<Finding> findings = new ArrayList<>();
        boolean sameRate = Math.abs(receiver.sampleRateHz() / rateHz - 1) <= RATE_TOLERANCE;
        if (!sameRate) {
            findings.add(new Finding(
                    Cause.SAMPLE_RATE,
                    "The capture has " + Numbers.plain(rateHz) + " samples a second, and the site file says "
                            + Numbers.plain(receiver.sampleRateHz()) + "."));
        }
        int count = spectra.channels().size();
        List<Integer> seen = spectra.carrierChannels();
        List<Integer> carrier = receiver.carrierChannels();
        List<Integer> backscatter = receiver.backscatterChannels();
        boolean fits = receiver.channelCount() <= count;
        if (!fits) {
            findings.add(new Finding(
                    Cause.CHANNELS,
                    "The site file lists channels up to " + (receiver.channelCount() - 1)
                            + ", but the capture has only " + Numbers.count(count, "channel") + "."));
        }
        boolean asListed = !Collections.disjoint(seen, carrier);
        boolean asSwapped = !Collections.disjoint(seen, backscatter);
        boolean usable = fits && (listed || receiver.channelCount() == count);
        if (usable && asSwapped && !asListed) {
            findings.add(new Finding(
                    Cause.CHANNELS,
                    "The two bands' channels are swapped: the carrier is on " + seen
                            + ", which the site file lists as backscatter channels."));
            carrier = receiver.backscatterChannels();
            backscatter = receiver.carrierChannels();
        } else if (!seen.isEmpty() && !(usable && asListed && !asSwapped)) {
            List<Integer> others = spectra.channels().stream()
                    .filter(channel -> !channel.carrier() && !channel.dead())
                    .map(ChannelSpectrum::index)
                    .toList();
            int elements = Math.min(MOST_ELEMENTS, Math.min(seen.size(), others.size()));
            if (elements == 0) {
                findings.add(new Finding(
                        Cause.UNRECEIVABLE,
                        "Every live channel carries the carrier, so none is left for"
                                + " the tags. Each antenna needs a second channel, tuned tag.shift_hz away."));
            } else {
                findings.add(
                        new Finding(
                                Cause.CHANNELS,
                                "The channel lists do not match the wiring: the carrier is on " + seen
                                        + ". The lists below take the channels in rising order; put them in the elements' order."));
                if (!receiver.array().isEvenLine()
                        && elements != receiver.array().elements()) {
                    findings.add(
                            new Finding(
                                    Cause.CHANNELS,
                                    "The capture has channels for " + Numbers.count(elements, "element")
                                            + ", and array.offsets_m lists "
                                            + receiver.array().elements()
                                            + ". The array below is a guess; give the offsets of the elements that are connected."));
                }
                carrier = seen.subList(0, elements);
                backscatter = others.subList(0, elements);
            }
        }
        for (ChannelSpectrum channel : spectra.channels()) {
            boolean forCarrier = carrier.contains(channel.index());
            if (!listed || forCarrier || backscatter.contains(channel.index())) {
                health(channel, forCarrier && !seen.isEmpty()).ifPresent(findings::add);
            }
        }
        return new Proposal(
                Sites.withChannels(site, sameRate ? receiver.sampleRateHz() : rateHz, carrier, backscatter), findings);
    }

    private static Optional<Finding> health(ChannelSpectrum channel, boolean carrierExpected) {
        String name = "Channel " + channel.index();
        if (channel.dead()) {
            return Optional.of(new Finding(
                    Cause.DEAD_CHANNEL, name + " is dead: it holds not even noise. Check that the radio streams it."));
        }
        if (channel.clippedShare() > MOST_CLIPPED_SHARE) {
            return Optional.of(new Finding(
                    Cause.CLIPPING,
                    name + " clips in " + Numbers.fixed(100 * channel.clippedShare(), 2)
                            + "% of its samples. Lower its gain, or add an attenuator."));
        }
        if (carrierExpected && !channel.carrier()) {
            return Optional.of(new Finding(
                    Cause.DEAD_CHANNEL,
                    name + " has no carrier, or one 15 dB or more under the"
                            + " others'. Check its cable, filter and gain."));
        }
        return Optional.empty();
    }
}
