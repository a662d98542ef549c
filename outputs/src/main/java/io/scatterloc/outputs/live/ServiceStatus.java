package io.scatterloc.outputs.live;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the map's health strip shows of a service.
 *
 * @param load CPU needed over CPU to be had
 * @param losses totals since the start, by what was lost
 */
public record ServiceStatus(
        Optional<String> whyNotReady,
        OptionalDouble load,
        long positions,
        Map<String, Long> losses,
        List<Carrier> transmitters,
        List<ChannelStatus> channels) {
    /** One transmitter, as this receiver hears it. */
    public record Carrier(String id, boolean locked, double snrDb) {}

    /** One channel of the radio. */
    public record ChannelStatus(int number, double levelDbfs, boolean clipping, boolean dead) {}
}
