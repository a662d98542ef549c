// One open of the fake radio: its clock, its queues of timed commands, its tuning and the rules about them.
#pragma once

#include "fake_claim.hpp"

#include <uhd/types/time_spec.hpp>

#include <array>
#include <optional>

namespace fake {

using uhd::time_spec_t;

constexpr size_t INPUTS = 8;
constexpr size_t INPUTS_PER_BOARD = 4;

class Radio {
public:
    explicit Radio(const uhd::device_addr_t& args)
        : args(args), claim(args), world(World::of(args)), model(args.get("model", "x440")),
          broken(args.get("broken", "")), quick(number(args, "quick", 0) != 0), only_rate_hz(number(args, "rate", 0)),
          master_clock_hz(number(args, "master_clock_rate", only_rate_hz > 0 ? 4 * only_rate_hz : 245.76e6)) {
        frequency_hz.fill(number(args, "tuned", 1e9));
    }

    ~Radio() {
        const bool healthy = ailments == 0 && (has_delivered || world->left_at_seconds == 0);
        World::keep(world, !healthy || world->samples_left(world->position) == 0);
    }

    void require_present() const {
        if (vanished) {
            throw uhd::io_error("timed out waiting for a control response from the radio");
        }
    }

    /// The radio's clock as the radio sees it. The host can only read_time.
    time_spec_t now() {
        const std::lock_guard<std::recursive_mutex> lock(guard);
        const double host = host_seconds();
        if (next_origin && host >= next_origin->first) {
            origin = *next_origin;
            next_origin.reset();
        }
        return origin.second + time_spec_t(host - origin.first);
    }

    /// The time is a register of the first radio block, and the read itself obeys the command time
    /// (radio_control_impl.cpp).
    time_spec_t read_time() {
        boards[0].busy_until = std::max(boards[0].busy_until, command_time);
        wait_behind_commands(boards[0]);
        return now();
    }

    /// This is a call to the radio's daemon, so it passes the queues by.
    time_spec_t last_pps() {
        require_present();
        now();
        return broken == "pps" ? time_spec_t(0.0) : origin.second + time_spec_t(last_edge() - origin.first);
    }

    void set_time_next_pps(const time_spec_t& time) {
        require(is_idle(), "the time was set with timed commands pending");
        next_origin = {last_edge() + PPS_SECONDS, time};
    }

    /// An unpaced stream outruns the host's clock, and takes the radio's along.
    void advance_to(const time_spec_t& time) {
        const std::lock_guard<std::recursive_mutex> lock(guard);
        if (now() < time) {
            origin = {host_seconds(), time};
        }
    }

    void set_command_time(const time_spec_t& time) { command_time = time; }

    /// The frequency changes at once. Only the resets are queued, and the gearbox's only once (fbx_expert.cpp).
    void tune(size_t input, double hz) {
        sleep(number(args, "tune_s", quick ? 0 : 0.03));
        const bool timed = command_time != time_spec_t(0.0);
        if (timed && world->stalled_tunes < number(args, "stalls", 0) && !std::exchange(has_stalled, true)) {
            world->stalled_tunes++;
            ailments++;
            sleep((command_time - now()).get_real_secs());
        }
        if (hz != frequency_hz[input]) {
            Board& board = boards[input / INPUTS_PER_BOARD];
            phase_reset[input] = timed && now() < command_time;
            if (timed) {
                board.busy_until = std::max(board.busy_until, command_time);
                board.gearbox_in_time = board.gearbox_in_time.value_or(phase_reset[input]);
            }
        }
        frequency_hz[input] = hz;
        if (model == "n310") { // A daughterboard's two channels share an oscillator (magnesium_radio_control.cpp).
            frequency_hz[input ^ 1] = hz;
            phase_reset[input ^ 1] = phase_reset[input];
        }
    }

    /// A register read, which tells that a reset was done but not whether it was late (x400_rfdc_control.cpp).
    bool nco_locked(size_t input) {
        Board& board = boards[input / INPUTS_PER_BOARD];
        wait_behind_commands(board);
        return board.gearbox_in_time.has_value() && !(broken == "nco" && input >= INPUTS_PER_BOARD);
    }

    double set_rate(double hz) {
        return rate_hz = only_rate_hz > 0 ? only_rate_hz
                                          : master_clock_hz / std::max(1.0, std::round(master_clock_hz / hz));
    }

    /// A real radio would stream regardless, with its channels' phases at random.
    void require_ready(const std::vector<size_t>& inputs) {
        require(command_time == time_spec_t(0.0), "the command time was not cleared");
        require(is_idle(), "the stream was started before the tuning took effect");
        for (size_t input : inputs) {
            require(phase_reset[input], "no timed tune has reset the phase of input " + std::to_string(input));
            require(*boards[input / INPUTS_PER_BOARD].gearbox_in_time, "the first timed tune of this open was late");
        }
    }

    /// Where in the signal a stream that starts at this tick begins. All streamers get the same answer. The signal
    /// moves on by the radio's clock, or over a reopen by the host's.
    int64_t position_at(int64_t tick) {
        if (!has_delivered && tick != first_tick) {
            if (world->left_at_seconds > 0) {
                const double seconds = host_seconds() + (time_spec_t::from_ticks(tick, rate_hz) - now()).get_real_secs();
                world->position += int64_t((seconds - world->left_at_seconds) * rate_hz);
                world->left_at_seconds = seconds;
            }
            first_tick = tick;
            first_position = world->position;
        }
        return first_position + tick - first_tick;
    }

    const uhd::device_addr_t args;
    const Claim claim;
    const std::shared_ptr<World> world;
    const std::string model;
    const std::string broken;
    const bool quick;
    const double only_rate_hz;
    const double master_clock_hz;
    double rate_hz = 0;
    std::array<double, INPUTS> frequency_hz{};
    std::atomic<bool> vanished = false;
    std::atomic<bool> has_delivered = false;
    std::atomic<int> ailments = 0; ///< A stalled tune, and the streamers with no samples since their last fault.

private:
    /// A daughterboard and its radio block, whose commands run strictly in order (timed_cmd.dox).
    struct Board {
        time_spec_t busy_until{0.0};
        std::optional<bool> gearbox_in_time;
    };

    static constexpr double PPS_SECONDS = 0.01;
    /// How long UHD waits for an answer while timed commands are queued (ctrlport_endpoint.cpp).
    static constexpr double ANSWER_SECONDS = 10;

    static double last_edge() { return std::floor(host_seconds() / PPS_SECONDS) * PPS_SECONDS; }

    bool is_idle() { return now() >= std::max(boards[0].busy_until, boards[1].busy_until); }

    void wait_behind_commands(const Board& board) {
        require_present();
        const double seconds = (board.busy_until - now()).get_real_secs();
        sleep(quick ? 0 : std::min(seconds, ANSWER_SECONDS));
        if (seconds > ANSWER_SECONDS) {
            throw uhd::op_timeout("Control operation timed out waiting for ACK");
        }
        advance_to(board.busy_until);
    }

    std::recursive_mutex guard; ///< Each streamer's thread reads the clock.
    /// A host time, and what the radio's clock showed then.
    std::pair<double, time_spec_t> origin{host_seconds(), time_spec_t(1000.0)};
    std::optional<std::pair<double, time_spec_t>> next_origin;
    std::array<Board, INPUTS / INPUTS_PER_BOARD> boards;
    std::array<bool, INPUTS> phase_reset{};
    time_spec_t command_time{0.0}; ///< Zero if commands are not timed.
    bool has_stalled = false;
    int64_t first_tick = -1;
    int64_t first_position = 0;
};

} // namespace fake
