package io.scatterloc.model.site;

import java.util.List;

/**
 * How to open one receiver's radio. Empty text, an empty list or a zero leaves a setting to the device.
 *
 * @param args UHD's device arguments, which are never empty
 * @param antennas one for each stream channel
 * @param channels the radio's channel for each stream channel
 */
public record RadioSettings(
        String args,
        double masterClockHz,
        String clockSource,
        String timeSource,
        String subdev,
        List<String> antennas,
        List<Integer> channels) {
    public RadioSettings {
        antennas = List.copyOf(antennas);
        channels = List.copyOf(channels);
    }
}
