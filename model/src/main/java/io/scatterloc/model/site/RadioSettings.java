package io.scatterloc.model.site;

import java.util.List;

/**
 * How to open one receiver's radio. Empty text, an empty list or a zero leaves a setting to the device.
 *
 * @param args UHD's device arguments, which are never empty
 * @param antennas one for each stream channel
 * @param channels the radio's channel for each stream channel
 * @param gainsDb one for each stream channel
 * @param streamers how many threads receive; 0 for a number that suits the host
 */
public record RadioSettings(
        String args,
        double masterClockHz,
        String clockSource,
        String timeSource,
        String subdev,
        List<String> antennas,
        List<Integer> channels,
        List<Double> gainsDb,
        int streamers) {
    public RadioSettings {
        antennas = List.copyOf(antennas);
        channels = List.copyOf(channels);
        gainsDb = List.copyOf(gainsDb);
    }
}
