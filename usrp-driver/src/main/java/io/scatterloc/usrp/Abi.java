package io.scatterloc.usrp;

/**
 * Sizes, offsets and enumerations of UHD's and the kernel's C structures on 64-bit Linux. A test compiles the headers to check every
 * constant here.
 */
final class Abi {
    static final int STREAM_ARGS_BYTES = 40;
    static final int STREAM_ARGS_CPU_FORMAT = 0;
    static final int STREAM_ARGS_OTW_FORMAT = 8;
    static final int STREAM_ARGS_ARGS = 16;
    static final int STREAM_ARGS_CHANNEL_LIST = 24;
    static final int STREAM_ARGS_N_CHANNELS = 32;

    static final int STREAM_CMD_BYTES = 40;
    static final int STREAM_CMD_STREAM_MODE = 0;
    static final int STREAM_CMD_STREAM_NOW = 16;
    static final int STREAM_CMD_TIME_SPEC_FULL_SECS = 24;
    static final int STREAM_CMD_TIME_SPEC_FRAC_SECS = 32;

    static final int TUNE_REQUEST_BYTES = 48;
    static final int TUNE_REQUEST_TARGET_FREQ = 0;
    static final int TUNE_REQUEST_RF_FREQ_POLICY = 8;
    static final int TUNE_REQUEST_RF_FREQ = 16;
    static final int TUNE_REQUEST_DSP_FREQ_POLICY = 24;
    static final int TUNE_REQUEST_DSP_FREQ = 32;
    static final int TUNE_REQUEST_ARGS = 40;

    static final int TUNE_RESULT_BYTES = 40;

    static final int USRP_RX_INFO_BYTES = 64;
    static final int USRP_RX_INFO_MBOARD_SERIAL = 16;

    static final int UHD_STREAM_MODE_START_CONTINUOUS = 97;
    static final int UHD_STREAM_MODE_STOP_CONTINUOUS = 111;
    static final int UHD_TUNE_REQUEST_POLICY_MANUAL = 77;

    static final int UHD_ERROR_INDEX = 10;
    static final int UHD_ERROR_KEY = 11;
    static final int UHD_ERROR_LOOKUP = 41;
    static final int UHD_ERROR_VALUE = 43;

    static final int UHD_RX_METADATA_ERROR_CODE_NONE = 0;
    static final int UHD_RX_METADATA_ERROR_CODE_TIMEOUT = 1;
    static final int UHD_RX_METADATA_ERROR_CODE_LATE_COMMAND = 2;
    static final int UHD_RX_METADATA_ERROR_CODE_OVERFLOW = 8;
    static final int UHD_RX_METADATA_ERROR_CODE_ALIGNMENT = 12;

    static final int IFREQ_BYTES = 40;
    static final int IFREQ_IFR_DATA = 16;

    static final int ETHTOOL_RINGPARAM_BYTES = 36;
    static final int ETHTOOL_RINGPARAM_CMD = 0;
    static final int ETHTOOL_RINGPARAM_RX_MAX_PENDING = 4;
    static final int ETHTOOL_RINGPARAM_RX_PENDING = 20;

    static final int LINUX_SIOCETHTOOL = 0x8946;
    static final int LINUX_ETHTOOL_GRINGPARAM = 0x10;

    private Abi() {}
}
