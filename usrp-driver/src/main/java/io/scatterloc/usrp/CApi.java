package io.scatterloc.usrp;

import com.sun.jna.Pointer;

/**
 * UHD's C functions, direct-mapped by {@link Library}. Each returns a {@code uhd_error}.
 *
 * <p>Handles and {@code size_t} are {@code long}, and {@code bool} is {@code byte}. The receive path passes addresses
 * as {@code long} too, which leaves JNA nothing to convert, copy or allocate.
 */
final class CApi {
    private CApi() {}

    static native int uhd_get_last_error(byte[] text, long length);

    static native int uhd_get_version_string(byte[] text, long length);

    static native int uhd_usrp_make(long[] usrp, String args);

    static native int uhd_usrp_free(long[] usrp);

    static native int uhd_usrp_last_error(long usrp, byte[] text, long length);

    static native int uhd_usrp_get_mboard_name(long usrp, long board, byte[] text, long length);

    static native int uhd_usrp_get_rx_info(long usrp, long channel, Pointer info);

    static native int uhd_usrp_rx_info_free(Pointer info);

    static native int uhd_usrp_get_master_clock_rate(long usrp, long board, double[] hz);

    static native int uhd_usrp_get_clock_source(long usrp, long board, byte[] text, long length);

    static native int uhd_usrp_get_time_source(long usrp, long board, byte[] text, long length);

    static native int uhd_usrp_get_time_now(long usrp, long board, long[] full, double[] fraction);

    static native int uhd_usrp_get_time_last_pps(long usrp, long board, long[] full, double[] fraction);

    static native int uhd_usrp_set_time_next_pps(long usrp, long full, double fraction, long board);

    static native int uhd_usrp_set_command_time(long usrp, long full, double fraction, long board);

    static native int uhd_usrp_clear_command_time(long usrp, long board);

    static native int uhd_usrp_set_rx_subdev_spec(long usrp, long spec, long board);

    static native int uhd_usrp_get_rx_subdev_spec(long usrp, long board, long spec);

    static native int uhd_usrp_get_rx_num_channels(long usrp, long[] count);

    static native int uhd_usrp_set_rx_rate(long usrp, double hz, long channel);

    static native int uhd_usrp_get_rx_rate(long usrp, long channel, double[] hz);

    static native int uhd_usrp_set_rx_freq(long usrp, Pointer request, long channel, Pointer result);

    static native int uhd_usrp_get_rx_freq(long usrp, long channel, double[] hz);

    static native int uhd_usrp_set_rx_gain(long usrp, double db, long channel, String name);

    static native int uhd_usrp_get_rx_gain(long usrp, long channel, String name, double[] db);

    static native int uhd_usrp_set_rx_antenna(long usrp, String antenna, long channel);

    static native int uhd_usrp_get_rx_antenna(long usrp, long channel, byte[] text, long length);

    static native int uhd_usrp_get_rx_antennas(long usrp, long channel, long[] vector);

    static native int uhd_usrp_get_mboard_sensor_names(long usrp, long board, long[] vector);

    static native int uhd_usrp_get_mboard_sensor(long usrp, String name, long board, long[] sensor);

    static native int uhd_usrp_get_rx_sensor_names(long usrp, long channel, long[] vector);

    static native int uhd_usrp_get_rx_sensor(long usrp, String name, long channel, long[] sensor);

    static native int uhd_usrp_get_rx_stream(long usrp, Pointer args, long streamer);

    static native int uhd_subdev_spec_make(long[] spec, String markup);

    static native int uhd_subdev_spec_free(long[] spec);

    static native int uhd_subdev_spec_to_string(long spec, byte[] text, long length);

    static native int uhd_string_vector_make(long[] vector);

    static native int uhd_string_vector_free(long[] vector);

    static native int uhd_string_vector_size(long vector, long[] size);

    static native int uhd_string_vector_at(long vector, long index, byte[] text, long length);

    static native int uhd_sensor_value_make(long[] sensor);

    static native int uhd_sensor_value_free(long[] sensor);

    static native int uhd_sensor_value_value(long sensor, byte[] text, long length);

    static native int uhd_rx_streamer_make(long[] streamer);

    static native int uhd_rx_streamer_free(long[] streamer);

    static native int uhd_rx_streamer_last_error(long streamer, byte[] text, long length);

    static native int uhd_rx_streamer_max_num_samps(long streamer, long[] count);

    static native int uhd_rx_streamer_issue_stream_cmd(long streamer, Pointer command);

    static native int uhd_rx_streamer_recv(
            long streamer,
            long buffers,
            long samples,
            long metadataAddress,
            double timeoutSeconds,
            byte onePacket,
            long countOut);

    static native int uhd_rx_metadata_make(long[] metadata);

    static native int uhd_rx_metadata_free(long[] metadata);

    static native int uhd_rx_metadata_time_spec(long metadata, long fullOut, long fractionOut);

    static native int uhd_rx_metadata_has_time_spec(long metadata, long flagOut);

    static native int uhd_rx_metadata_error_code(long metadata, long codeOut);

    static native int uhd_rx_metadata_out_of_sequence(long metadata, long flagOut);

    static native int uhd_rx_metadata_strerror(long metadata, byte[] text, long length);
}
