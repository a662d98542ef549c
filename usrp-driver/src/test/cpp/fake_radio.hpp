// One open of the fake radio: its clock, its tuning and the rules about both.
#pragma once

#include "fake_world.hpp"

#include <uhd/types/time_spec.hpp>

#include <array>
#include <cmath>
#include <optional>

namespace fake {

using uhd::time_spec_t;

constexpr size_t INPUTS = 8;

class Radio {
public:
    explicit Radio(const uhd::device_addr_t& args)
        : args(args), world(World::of(args)), broken(args.get("broken", "")), only_rate_hz(number(args, "rate", 0)),
          master_clock_hz(number(args, "master_clock_rate", only_rate_hz > 0 ? 4 * only_rate_hz : 245.76e6)) {
        frequency_hz.fill(number(args, "tuned", 1e9));
    }

    ~Radio() { World::keep(world, !healthy || world->samples_left() == 0); }

    void require_present() const {
        if (vanished) {
            throw uhd::io_error("timed out waiting for a control response from the radio");
        }
    }

    time_spec_t now() {
        require_present();
        const double host = host_seconds();
        if (next_origin && host >= next_origin->first) {
            origin = *next_origin;
            next_origin.reset();
        }
        return origin.second + time_spec_t(host - origin.first);
    }

    time_spec_t last_pps() {
        now();
        return broken == "pps" ? time_spec_t(0.0) : origin.second + time_spec_t(last_edge() - origin.first);
    }

    void set_time_next_pps(const time_spec_t& time) {
        require(now() > commands_done, "the time was set with timed commands pending");
        next_origin = {last_edge() + PPS_SECONDS, time};
    }

    /// An unpaced stream outruns the host's clock, and takes the radio's along.
    void advance_to(const time_spec_t& time) {
        if (now() < time) {
            origin = {host_seconds(), time};
        }
    }

    void set_command_time(const time_spec_t& time) {
        timed = time != time_spec_t(0.0);
        if (timed) {
            require(time < now() + time_spec_t(1.0), "timed out waiting for space in the command buffer");
            commands_done = time;
        }
    }

    void tune(size_t input, double hz) {
        if (hz != frequency_hz[input]) {
            phase_reset[input] = timed && now() < commands_done;
        }
        frequency_hz[input] = hz;
    }

    double set_rate(double hz) {
        return rate_hz = only_rate_hz > 0 ? only_rate_hz
                                          : master_clock_hz / std::max(1.0, std::round(master_clock_hz / hz));
    }

    void require_ready(const std::vector<size_t>& inputs) {
        require(!timed, "the command time was not cleared");
        require(now() > commands_done, "the stream was started before the tuning took effect");
        for (size_t input : inputs) {
            require(phase_reset[input], "no timed tune has reset the phase of input " + std::to_string(input));
        }
    }

    const uhd::device_addr_t args;
    const std::shared_ptr<World> world;
    const std::string broken;
    const double only_rate_hz;
    const double master_clock_hz;
    double rate_hz = 0;
    std::array<double, INPUTS> frequency_hz{};
    bool vanished = false;
    bool healthy = world->left_at_seconds == 0; ///< False from a fault until samples flow again.

private:
    static constexpr double PPS_SECONDS = 0.01;

    static double last_edge() { return std::floor(host_seconds() / PPS_SECONDS) * PPS_SECONDS; }

    /// A host time, and what the radio's clock showed then.
    std::pair<double, time_spec_t> origin{host_seconds(), time_spec_t(1000.0)};
    std::optional<std::pair<double, time_spec_t>> next_origin;
    std::array<bool, INPUTS> phase_reset{};
    time_spec_t commands_done{0.0};
    bool timed = false;
};

} // namespace fake
