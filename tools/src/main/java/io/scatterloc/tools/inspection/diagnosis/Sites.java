package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Spectrum;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import java.util.List;

/** Copies of a site that has one receiver, with one part changed. */
public final class Sites {
    private Sites() {}

    public static Receiver receiver(Site site) {
        return site.receivers().get(0);
    }

    public static Site withChannels(Site site, double rateHz, List<Integer> carrier, List<Integer> backscatter) {
        Receiver old = receiver(site);
        CentredArray resized = resized(old, carrier.size());
        return site.withReceivers(List.of(new Receiver(
                old.id(),
                resized.centre(),
                rateHz,
                resized.array(),
                carrier,
                backscatter,
                old.carrierSpectrum(),
                old.backscatterSpectrum())));
    }

    /**
     * A line keeps its spacing. Any other array keeps its first elements where they are, and one with too few becomes a
     * line, since a capture does not say where further elements stand.
     */
    private static CentredArray resized(Receiver receiver, int elements) {
        AntennaArray old = receiver.array();
        if (elements == old.elements()) {
            return new CentredArray(receiver.position(), old);
        }
        if (!old.isEvenLine() && elements < old.elements()) {
            return CentredArray.of(
                    receiver.position(), old.offsetsM().subList(0, elements), old.axisRadians(), old.facing());
        }
        double spacingM = old.isEvenLine() ? old.spacingM() : CentredArray.NOMINAL_SPACING_M;
        return new CentredArray(
                receiver.position(), new AntennaArray(elements, spacingM, old.axisRadians(), old.facing()));
    }

    /** Turns the chosen bands' spectra the other way round. */
    public static Site mirrored(Site site, boolean carrier, boolean backscatter) {
        Receiver old = receiver(site);
        return site.withReceivers(List.of(new Receiver(
                old.id(),
                old.position(),
                old.sampleRateHz(),
                old.array(),
                old.carrierChannels(),
                old.backscatterChannels(),
                carrier ? opposite(old.carrierSpectrum()) : old.carrierSpectrum(),
                backscatter ? opposite(old.backscatterSpectrum()) : old.backscatterSpectrum())));
    }

    /** The default packet at another speed: for the front end, whose frames follow from the bit's length alone. */
    static Site withChip(Site site, double chipSeconds) {
        TagFormat usual = Testbed.site().tag();
        return site.withTag(
                new TagFormat(site.tag().shiftHz(), chipSeconds, usual.preamble(), usual.idBits(), usual.payloadBits())
                        .withDelays(site.tag().delays()));
    }

    static FramePlan plan(Site site) {
        return new FramePlan(site, receiver(site));
    }

    private static Spectrum opposite(Spectrum spectrum) {
        return spectrum == Spectrum.NORMAL ? Spectrum.INVERTED : Spectrum.NORMAL;
    }
}
