package io.scatterloc.usrp;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A {@code uhd_rx_streamer_handle} and its metadata, for one thread at a time.
 *
 * <p>It receives a packet at a time. UHD gives one time stamp a call and does not compare those in between, so only
 * this way is every discontinuity seen. A good packet costs two native calls.
 */
final class Streamer implements AutoCloseable {
    static final int SAMPLE_BYTES = 4;

    static final int NONE = Abi.UHD_RX_METADATA_ERROR_CODE_NONE;
    static final int TIMEOUT = Abi.UHD_RX_METADATA_ERROR_CODE_TIMEOUT;
    static final int LATE_COMMAND = Abi.UHD_RX_METADATA_ERROR_CODE_LATE_COMMAND;
    static final int OVERFLOW = Abi.UHD_RX_METADATA_ERROR_CODE_OVERFLOW;
    static final int ALIGNMENT = Abi.UHD_RX_METADATA_ERROR_CODE_ALIGNMENT;

    // Where the arguments and results of calls lie in the scratch block.
    private static final int METADATA = 0;
    private static final int COUNT = 8;
    private static final int FULL_SECONDS = 16;
    private static final int FRACTION_SECONDS = 24;
    private static final int ANSWER = 32;
    private static final int BUFFERS = 40;

    private final long streamer;
    private final long metadata;
    private final int channels;
    private final int packetSamples;
    private final Stamp stamp;
    private final ByteBuffer scratch;
    private final long scratchAddress;
    /** One packet of each channel: what is being drained. */
    private final Memory spare;

    private Streamer(long streamer, long metadata, int channels, int packetSamples, double sampleRateHz) {
        stamp = new Stamp(sampleRateHz);
        this.streamer = streamer;
        this.metadata = metadata;
        this.channels = channels;
        this.packetSamples = packetSamples;
        scratch = ByteBuffer.allocateDirect(BUFFERS + channels * Long.BYTES).order(ByteOrder.nativeOrder());
        scratchAddress = BufferAddresses.addressOf(scratch);
        scratch.putLong(METADATA, metadata);
        spare = new Memory((long) channels * packetSamples * SAMPLE_BYTES);
    }

    /** UHD aligns a streamer's channels, so they share their gaps. */
    static Streamer open(Device device, long[] channels, double sampleRateHz) {
        long[] streamer = new long[1];
        Library.check("make a streamer", CApi.uhd_rx_streamer_make(streamer));
        try (Memory args = new Memory(Abi.STREAM_ARGS_BYTES);
                Memory format = new Memory(5);
                Memory list = new Memory((long) channels.length * Long.BYTES)) {
            format.setString(0, "sc16", "US-ASCII");
            list.write(0, channels, 0, channels.length);
            args.setPointer(Abi.STREAM_ARGS_CPU_FORMAT, format);
            args.setPointer(Abi.STREAM_ARGS_OTW_FORMAT, format);
            args.setPointer(Abi.STREAM_ARGS_ARGS, format.share(4)); // An empty string: null would crash UHD.
            args.setPointer(Abi.STREAM_ARGS_CHANNEL_LIST, list);
            args.setInt(Abi.STREAM_ARGS_N_CHANNELS, channels.length);
            check(streamer[0], "make a streamer", device.connect(args, streamer[0]));
            long[] packetSamples = new long[1];
            check(streamer[0], "read the packet size", CApi.uhd_rx_streamer_max_num_samps(streamer[0], packetSamples));
            long[] metadata = new long[1];
            Library.check("make metadata", CApi.uhd_rx_metadata_make(metadata));
            return new Streamer(
                    streamer[0], metadata[0], channels.length, Math.toIntExact(packetSamples[0]), sampleRateHz);
        } catch (RuntimeException e) {
            CApi.uhd_rx_streamer_free(streamer);
            throw e;
        }
    }

    /** UHD refuses to start several channels "now", since they could not be aligned. */
    void startAt(DeviceTime time) {
        command("start the stream", Abi.UHD_STREAM_MODE_START_CONTINUOUS, false, time);
    }

    void stop() {
        command("stop the stream", Abi.UHD_STREAM_MODE_STOP_CONTINUOUS, true, new DeviceTime(0, 0));
    }

    private void command(String action, int mode, boolean now, DeviceTime time) {
        try (Memory command = new Memory(Abi.STREAM_CMD_BYTES)) {
            command.clear();
            command.setInt(Abi.STREAM_CMD_STREAM_MODE, mode);
            command.setByte(Abi.STREAM_CMD_STREAM_NOW, (byte) (now ? 1 : 0));
            command.setLong(Abi.STREAM_CMD_TIME_SPEC_FULL_SECS, time.fullSeconds());
            command.setDouble(Abi.STREAM_CMD_TIME_SPEC_FRAC_SECS, time.fractionSeconds());
            check(streamer, action, CApi.uhd_rx_streamer_issue_stream_cmd(streamer, command));
        }
    }

    /**
     * Receives at most one packet into planar memory, after the samples already there, and asks only for the room left.
     * Returns how many came; if none, {@link #outcome} says why.
     */
    int receive(long address, int capacitySamples, int filledSamples, double timeoutSeconds) {
        int room = Math.min(capacitySamples - filledSamples, packetSamples);
        for (int channel = 0; channel < channels; channel++) {
            scratch.putLong(BUFFERS + channel * Long.BYTES, at(address, capacitySamples, channel, filledSamples));
        }
        check(
                streamer,
                "receive",
                CApi.uhd_rx_streamer_recv(
                        streamer,
                        scratchAddress + BUFFERS,
                        room,
                        scratchAddress + METADATA,
                        timeoutSeconds,
                        (byte) 1,
                        scratchAddress + COUNT));
        int count = (int) scratch.getLong(COUNT);
        if (count > 0) {
            Library.check(
                    "read a time stamp",
                    CApi.uhd_rx_metadata_time_spec(
                            metadata, scratchAddress + FULL_SECONDS, scratchAddress + FRACTION_SECONDS));
            stamp.fullSeconds = scratch.getLong(FULL_SECONDS);
            stamp.fractionSeconds = scratch.getDouble(FRACTION_SECONDS);
        }
        return count;
    }

    /** Throws away packets until none comes for the quiet time. Returns false if they outlast the deadline. */
    boolean drain(double quietSeconds, long deadlineNanos) {
        do {
            if (receive(Pointer.nativeValue(spare), packetSamples, 0, quietSeconds) == 0 && outcome() == TIMEOUT) {
                return true;
            }
        } while (System.nanoTime() - deadlineNanos < 0);
        return false;
    }

    int channels() {
        return channels;
    }

    /** The time of the first sample last received. */
    Stamp stamp() {
        return stamp;
    }

    boolean hasTime() {
        Library.check("read metadata", CApi.uhd_rx_metadata_has_time_spec(metadata, scratchAddress + ANSWER));
        return scratch.get(ANSWER) != 0;
    }

    int outcome() {
        Library.check("read metadata", CApi.uhd_rx_metadata_error_code(metadata, scratchAddress + ANSWER));
        return scratch.getInt(ANSWER);
    }

    /** Tells a packet lost on the network from an overflow in the radio, which share one code. */
    boolean outOfSequence() {
        Library.check("read metadata", CApi.uhd_rx_metadata_out_of_sequence(metadata, scratchAddress + ANSWER));
        return scratch.get(ANSWER) != 0;
    }

    String outcomeText() {
        return Library.text((text, length) -> CApi.uhd_rx_metadata_strerror(metadata, text, length));
    }

    private static long at(long address, int capacitySamples, int channel, int sample) {
        return address + ((long) channel * capacitySamples + sample) * SAMPLE_BYTES;
    }

    private static void check(long streamer, String action, int code) {
        if (code != 0) {
            throw failure(streamer, action, code);
        }
    }

    private static UhdException failure(long streamer, String action, int code) {
        return new UhdException(
                Library.describe(
                        action, code, (text, length) -> CApi.uhd_rx_streamer_last_error(streamer, text, length)),
                false);
    }

    /** Call it once, on a stream that has been stopped and drained. */
    @Override
    public void close() {
        CApi.uhd_rx_streamer_free(new long[] {streamer});
        CApi.uhd_rx_metadata_free(new long[] {metadata});
        spare.close();
    }
}
