package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.site.AntennaArray;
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
        AntennaArray array = new AntennaArray(
                carrier.size(),
                old.array().spacingM(),
                old.array().axisRadians(),
                old.array().facing());
        return site.withReceivers(List.of(new Receiver(
                old.id(),
                old.position(),
                rateHz,
                array,
                carrier,
                backscatter,
                old.carrierSpectrum(),
                old.backscatterSpectrum())));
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
