package io.scatterloc.usrp;

/** How a host's cores are shared between the radio's transport and the program that uses the samples. */
final class Cores {
    /** What the receiver's decoding takes at full rate. */
    static final int FOR_DECODING = 2;

    /** One channel of the testbed. A slower stream gains nothing from a further thread. */
    private static final double LEAST_SAMPLES_PER_STREAMER_HZ = 61.44e6;

    /**
     * An estimate, not a measurement: two such channels, which are 62,000 socket reads a second and 0.5 GB/s copied
     * twice. Ettus gives every channel a core.
     */
    private static final double SAMPLES_PER_CORE_HZ = 122.88e6;

    private Cores() {}

    /** A streamer for each spare core, less those that would not lighten the busiest streamer. */
    static int defaultStreamers(int channels, double sampleRateHz, int cores) {
        int useful = (int) Math.ceil(channels * sampleRateHz / LEAST_SAMPLES_PER_STREAMER_HZ);
        int most = Math.max(1, Math.min(useful, cores - FOR_DECODING));
        int channelsEach = (channels + most - 1) / most;
        return (channels + channelsEach - 1) / channelsEach;
    }

    /** The cores that UHD and the kernel need for themselves. */
    static int forTransport(int channels, double sampleRateHz, int streamers) {
        int byRate = (int) Math.round(channels * sampleRateHz / SAMPLES_PER_CORE_HZ);
        return Math.max(byRate, streamers > 1 ? streamers : 0);
    }
}
