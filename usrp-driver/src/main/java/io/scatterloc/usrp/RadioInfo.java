package io.scatterloc.usrp;

import java.util.List;
import java.util.OptionalDouble;

/**
 * What an open radio says of itself. Every value is read back, none copied from the request.
 *
 * @param converterRateHz the rate of the analogue-to-digital converters, if the radio reports it
 * @param channels in stream order
 * @param findings about the radio; {@link HostCheck} gives those about the host
 */
public record RadioInfo(
        String uhdVersion,
        String model,
        String serial,
        double sampleRateHz,
        double masterClockHz,
        OptionalDouble converterRateHz,
        String clockSource,
        String timeSource,
        String subdevSpec,
        List<RadioConfig.Channel> channels,
        List<Finding> findings) {

    public RadioInfo {
        channels = List.copyOf(channels);
        findings = List.copyOf(findings);
    }
}
