// A UHD module that stands in for an X440. It plays a capture, keeps the real device's rules and injects faults.
// It uses UHD's older, non-RFNoC path, and imitates what RFNoC's sources block on and throw: it proves a binding, not an
// X440. Build it with build.sh.
//
// Device arguments; any other key is refused:
//   type=scatterloc_fake  required
//   file=PATH       interleaved ci16_le; UHD channel i plays the file's channel i. Without a file, sample n of
//                   channel c is the 32-bit word 8n + c, I in the low half
//   channels=N      channels in the file (8)
//   rate=HZ         the only sample rate on offer (default: the master clock over a whole number)
//   loop=0|1        whether the file repeats (0); after its end the radio is silent, even if reopened
//   paced=0|1       whether samples come at the sample rate (0), or as fast as they are read
//   fifo=SECONDS    paced only: a reader that falls this far behind causes an overflow (default: never)
//   faults=KIND@SAMPLE[+N][:CHANNEL];...   strikes every streamer, or only the one with that channel.
//                   SAMPLE counts from the first sample streamed, lost ones included. A fault whose
//                   sample falls in a gap strikes as the gap ends. N is 2000 unless given
//     overflow  code 8; N samples are lost, and the stream goes on
//     slip      like overflow, but the stream goes on one master clock tick off the old grid of samples
//     drop      code 8, out of sequence; N samples are lost
//     bad       code 15; N samples are lost
//     skip      N samples are lost, and only the time stamps show it
//     rewind    the time stamps step back by N samples
//     timeout   silence until the stream is restarted
//     stall     code 8, then silence until the stream is restarted
//     align     code 12, then silence until the stream is restarted
//     late      like timeout, and the next start is late (code 2); late@0 makes the very first start late
//     wedge     silence until the radio is reopened
//     error     the receive call fails
//     vanish    the radio is gone for N milliseconds, and has to be reopened
//   fault_every=SECONDS  after each such time of streaming, the next of: overflow, drop, timeout, late, align, bad,
//                   skip, stall, error, vanish (500 ms), wedge
//   id=TEXT         tells apart radios with the same arguments. The signal moves on during gaps and reopens, and
//                   starts afresh only after a healthy radio has been closed
//   packet=N        samples in a packet (1996)
//   backlog=N       packets that each streamer still holds after a stop (2); reading one takes backlog_s seconds (0)
//   write=0|1       0 leaves the caller's buffers untouched, to time a binding alone (1)
//   converter=HZ    the rfdc_rate sensor (2949.12e6); 0 for no such sensor
//   tuned=HZ        every channel's frequency on opening (1e9)
//   model=x440|x410|n310   the last two have gain, and an N310's channels share oscillators in pairs (x440)
//   tune_s=SECONDS  how long each tune takes (0.03, a guess at a few calls to the radio's daemon)
//   stalls=N        in each of the first N opens, the first timed tune stalls until its time has passed (0)
//   claim_file=PATH exists while the radio is claimed; an open fails while it is younger than claim_s (5), with
//                   claim_text (Double-claim)
//   quick=0|1       1 spares tests the waiting: tunes and freeing take no time, and a read that has to wait behind a
//                   timed command moves the radio's clock on instead (0)
//   broken=mpm|rpc|clock|graph   opening fails: old radio software, in two wordings, a bad master clock, a bad image
//   broken=pps|reference|nco|sensor|streamer   no PPS, no lock, a failed phase reset, or a call that fails
//   master_clock_rate=HZ (default: four times rate, or 245.76e6), clock_source, time_source   as for UHD
//   addr, second_addr, third_addr, fourth_addr, mgmt_addr, recv_buff_size   ignored; no socket is ever opened
//
// Rules: each daughterboard runs its commands in order, so reading the time or nco_locked waits behind a timed tune.
// Several channels start only at a future time, and only after a timed tune that changed their frequency; a board's
// first timed tune must not be late; the command time is cleared before starting; time is set only on a PPS edge (they
// come every 10 ms here), with no command pending; the down-converter stays at 0 Hz; each channel gets one sc16
// streamer in an open; a stopped stream is drained before it starts again.

#include "fake_streamer.hpp"

#include <uhd/device.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/dboard_eeprom.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>
#include <uhd/utils/static.hpp>

#include <set>

namespace fake {
namespace {

using uhd::fs_path;
using uhd::sensor_value_t;
using uhd::usrp::subdev_spec_t;

const std::string INIT_FAILED = "Error during RPC call to `init'. Error message: ";

class Device final : public uhd::device {
public:
    explicit Device(const uhd::device_addr_t& args) : radio(std::make_shared<Radio>(args)) {
        _type = USRP;
        _tree = uhd::property_tree::make();
        const fs_path board = "/mboards/0";
        add<std::string>("/name", "Fake device");
        add<std::string>(board / "name", args.get("model", "scatterloc_fake"));
        uhd::usrp::mboard_eeprom_t eeprom;
        eeprom["serial"] = "FAKE001";
        add(board / "eeprom", eeprom);
        add_clocks(board, args);
        add(board / "rx_subdev_spec", subdev_spec_t("A:0 A:1 A:2 A:3 B:0 B:1 B:2 B:3"))
            .add_coerced_subscriber([](const subdev_spec_t& spec) {
                for (const auto& pair : spec) {
                    input_of(pair);
                }
            });
        for (size_t input = 0; input < INPUTS; input++) {
            const std::string slot = input < 4 ? "A" : "B";
            if (input % 4 == 0) {
                add(board / "dboards" / slot / "rx_eeprom", uhd::usrp::dboard_eeprom_t());
                add(board / "rx_codecs" / slot / "gains", 0);
            }
            add_down_converter(board / "rx_dsps" / input);
            add_front_end(board / "dboards" / slot / "rx_frontends" / (input % 4), input, args);
        }
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& args) override {
        require(radio->broken != "streamer", "no route to the stream endpoint");
        require(args.cpu_format == "sc16" && args.otw_format == "sc16", "the only format is sc16");
        const auto spec = _tree->access<subdev_spec_t>("/mboards/0/rx_subdev_spec").get();
        std::vector<size_t> inputs;
        for (size_t channel : args.channels) {
            require(channel < radio->world->channels, "the capture has no channel " + std::to_string(channel));
            require(streamed.insert(channel).second, "a streamer was created twice in one open");
            inputs.push_back(input_of(spec.at(channel)));
        }
        return std::make_shared<Streamer>(radio, args.channels, inputs);
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t&) override {
        throw uhd::not_implemented_error("the fake radio cannot transmit");
    }

    bool recv_async_msg(uhd::async_metadata_t&, double) override { return false; }

private:
    template <typename T> uhd::property<T>& add(const fs_path& path, const T& value) {
        return _tree->create<T>(path).set(value);
    }

    static size_t input_of(const uhd::usrp::subdev_spec_pair_t& pair) {
        const std::string name = pair.db_name + ":" + pair.sd_name;
        const size_t at = std::string("A:0 A:1 A:2 A:3 B:0 B:1 B:2 B:3").find(name);
        if (pair.db_name != "A" && pair.db_name != "B") {
            throw uhd::lookup_error("Could not find radio on mboard 0 that matches subdev " + name);
        }
        if (name.size() != 3 || at == std::string::npos) {
            throw uhd::key_error("[X400] Invalid frontend: " + pair.sd_name);
        }
        return at / 4;
    }

    void add_clocks(const fs_path& board, const uhd::device_addr_t& args) {
        Radio* r = radio.get();
        add(board / "tick_rate", r->master_clock_hz);
        for (const std::string key : {"clock_source", "time_source"}) {
            const std::string source = args.get(key, "internal");
            require(source == "internal" || source == "external" || source == "gpsdo",
                INIT_FAILED + (key == "clock_source" ? "Clock" : "Time") + " source " + source
                    + " is not a valid selection");
            add(board / key / "value", source);
        }
        _tree->create<time_spec_t>(board / "time/now")
            .set_publisher([r] { return r->read_time(); })
            .add_coerced_subscriber([](const time_spec_t&) { require(false, "set the time on a PPS edge"); });
        _tree->create<time_spec_t>(board / "time/pps")
            .set_publisher([r] { return r->last_pps(); })
            .add_coerced_subscriber([r](const time_spec_t& time) { r->set_time_next_pps(time); });
        _tree->create<time_spec_t>(board / "time/cmd")
            .add_coerced_subscriber([r](const time_spec_t& time) { r->set_command_time(time); });
        add(board / "sensors/ref_locked", sensor_value_t("ref_locked", r->broken != "reference", "locked", "unlocked"));
    }

    void add_down_converter(const fs_path& dsp) {
        Radio* r = radio.get();
        _tree->create<double>(dsp / "rate/value")
            .set_coercer([r](double hz) { return r->set_rate(hz); })
            .set(r->master_clock_hz);
        add(dsp / "freq/range", uhd::meta_range_t(-r->master_clock_hz / 2, r->master_clock_hz / 2));
        add(dsp / "freq/value", 0.0).add_coerced_subscriber([](double hz) {
            require(hz == 0, "a shift in the down-converter loses its phase at each start");
        });
    }

    void add_front_end(const fs_path& front, size_t input, const uhd::device_addr_t& args) {
        Radio* r = radio.get();
        add<std::string>(front / "name", "FBX");
        if (r->model == "x440") {
            add(front / "gains", 0);
        } else {
            const uhd::meta_range_t range = r->model == "n310" ? uhd::meta_range_t(0, 75, 0.5) : uhd::meta_range_t(0, 60, 1);
            add(front / "gains/all/range", range);
            _tree->create<double>(front / "gains/all/value")
                .set_coercer([range](double db) { return range.clip(db, true); })
                .set(0);
        }
        add(front / "bandwidth/value", 200e6);
        add(front / "freq/range", uhd::meta_range_t(30e6, 4e9));
        _tree->create<double>(front / "freq/value")
            .set_publisher([r, input] { return r->frequency_hz[input]; })
            .add_coerced_subscriber([r, input](double hz) { r->tune(input, hz); });
        add(front / "antenna/options", std::vector<std::string>{r->model == "n310" ? "RX2" : "RX1", "TX/RX0", "TERM"});
        add<std::string>(front / "antenna/value", "RX1");
        add(front / "sensors/lo_locked", sensor_value_t("lo_locked", true, "locked", "unlocked"));
        if (r->model == "n310") {
            return;
        }
        _tree->create<sensor_value_t>(front / "sensors/nco_locked").set_publisher([r, input] {
            return sensor_value_t("rfdc", r->nco_locked(input), "locked", "unlocked");
        });
        const double converter_hz = number(args, "converter", 2949.12e6);
        if (converter_hz > 0) {
            _tree->create<sensor_value_t>(front / "sensors/rfdc_rate").set_publisher([r, converter_hz] {
                require(r->broken != "sensor", "the sensor does not answer");
                return sensor_value_t("rfdc_rate", converter_hz, "Hz");
            });
        }
    }

    const std::shared_ptr<Radio> radio;
    std::set<size_t> streamed;
};

uhd::device_addrs_t find(const uhd::device_addr_t& hint) {
    if (hint.get("type", "") != "scatterloc_fake" || World::is_away(hint)) {
        return {};
    }
    return {hint};
}

uhd::device::sptr make(const uhd::device_addr_t& args) {
    const std::string known = " type file channels rate loop paced fifo faults fault_every id packet write converter"
                              " tuned broken master_clock_rate clock_source time_source addr second_addr third_addr"
                              " fourth_addr mgmt_addr recv_buff_size model tune_s stalls claim_file claim_s claim_text"
                              " quick backlog backlog_s ";
    for (const std::string& key : args.keys()) {
        if (known.find(" " + key + " ") == std::string::npos) {
            throw uhd::value_error("the fake radio has no argument " + key);
        }
    }
    const std::string broken = args.get("broken", "");
    require(broken != "mpm", "MPM major compat number mismatch. Expected: 5.3 Actual: 4.2");
    require(broken != "rpc", "RPC version mismatch on device type=scatterloc_fake. Expected: 2 Actual: 1");
    require(broken != "clock", INIT_FAILED + "Invalid master clock rate: 245.76 MHz for current FPGA image");
    require(broken != "graph", "Failure to create rfnoc_graph.");
    return std::make_shared<Device>(args);
}

} // namespace
} // namespace fake

UHD_STATIC_BLOCK(register_scatterloc_fake) {
    uhd::device::register_device(&fake::find, &fake::make, uhd::device::USRP);
}
