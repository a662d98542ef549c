package io.scatterloc.receiver.service;

import io.scatterloc.formats.site.SiteDifference;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.service.Services;
import java.util.regex.Pattern;

/** Says which settings of a site file a running service can take. The rest wait for a restart. */
final class Reloadable {
    /** The sections that the radio's stream, the rings and the decoder are built from. */
    private static final Pattern SIGNAL =
            Pattern.compile("(waveform|tag|clocks|decoder|transmitters|receivers)(\\..*)?");

    /** Their keys that the signal does not depend on. */
    private static final Pattern BESIDE_SIGNAL = Pattern.compile("tag\\.delay_ns"
            + "|(transmitters|receivers)\\..+\\.(position|array\\.(spacing_m|offsets_m|axis_deg|facing)|radio\\..*)");

    private Reloadable() {}

    /**
     * Returns the wanted settings, with the running ones wherever a restart is needed. Positions and processing were
     * checked against the file's own signal, so if that is new, they wait with it.
     *
     * @param siteFixed whether the site must stay as it is, as one that is being simulated must
     */
    static Configuration part(Configuration running, Configuration wanted, boolean siteFixed) {
        if (wanted.site().tag().idBits() != running.site().tag().idBits()) {
            return running; // Ids of another length name none of the tags that are heard.
        }
        Services services = wanted.services();
        if (wanted.site().tag().payloadBits() != running.site().tag().payloadBits()) {
            // Fields are counted from the payload's top, so those of another width would read the wrong bits.
            services = services.withPayload(running.services().payload());
        }
        HttpSettings http = services.http();
        Configuration next = wanted.withRadios(running.radios())
                .withServices(services.withFusion(running.services().fusion())
                        .withHttp(new HttpSettings(
                                http.tokenFile(),
                                http.allowUnauthenticated(),
                                http.hosts(),
                                running.services().http().maxStreams())));
        boolean otherSignal = SiteDifference.between(running, wanted).stream()
                .map(SiteDifference::key)
                .anyMatch(key -> SIGNAL.matcher(key).matches()
                        && !BESIDE_SIGNAL.matcher(key).matches());
        return siteFixed || otherSignal
                ? next.withSite(running.site()).withReferenceTags(running.referenceTags())
                : next;
    }
}
