// One of the fake radio's receive streams, with the faults that fake_device.cpp lists.
#pragma once

#include "fake_radio.hpp"

#include <uhd/stream.hpp>
#include <uhd/version.hpp>

namespace fake {

class Streamer final : public uhd::rx_streamer {
    using metadata_t = uhd::rx_metadata_t;

public:
    Streamer(std::shared_ptr<Radio> owner, std::vector<size_t> channels, std::vector<size_t> inputs)
        : radio(std::move(owner)), world(*radio->world), script(world.script_of(channels)),
          channels(std::move(channels)), inputs(std::move(inputs)),
          rate_hz(radio->rate_hz), packet(std::max(1.0, number(radio->args, "packet", 1996))),
          paced(number(radio->args, "paced", 0) != 0), writes(number(radio->args, "write", 1) != 0),
          fifo_seconds(number(radio->args, "fifo", INFINITY)),
          cycle_samples(number(radio->args, "fault_every", 0) * rate_hz) {}

    size_t get_num_channels() const override { return channels.size(); }

    size_t get_max_num_samps() const override { return packet; }

#if UHD_VERSION >= 4080000
    void post_input_action(const std::shared_ptr<uhd::rfnoc::action_info>&, const size_t) override {}
#endif

#if UHD_VERSION >= 4110000
    uhd::device_addr_t get_stream_info(const size_t) const override { return {}; }
#endif

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override {
        radio->require_present();
        if (command.stream_mode == uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS) {
            radio->advance_to(time_of(tick));
            backlog = state == STOPPED ? backlog : int64_t(number(radio->args, "backlog", 2));
            state = STOPPED;
            return;
        }
        require(command.stream_mode == uhd::stream_cmd_t::STREAM_MODE_START_CONTINUOUS, "only continuous streams");
        require(!command.stream_now || channels.size() == 1,
            "Invalid recv stream command - stream now on multiple channels in a single streamer will fail to time "
            "align.");
        require(state == STOPPED, "the stream was started without being stopped");
        require(backlog == 0, "the stream was started with packets from before the stop still unread");
        radio->require_ready(inputs);
        if (samples_to_fault() == 0 && position == 0 && script.faults.begin()->second.kind == "late") {
            script.faults.erase(script.faults.begin());
            next_start_is_late = true;
        }
        const time_spec_t now = radio->now();
        const time_spec_t start = command.stream_now ? now : command.time_spec;
        if (std::exchange(next_start_is_late, false) || start < now) {
            state = LATE;
            return;
        }
        tick = start.to_ticks(rate_hz);
        position = radio->position_at(tick);
        known_past = 0;
        slip_seconds = 0;
        left_in_packet = 0;
        state = wedged ? SILENT : STARTING;
    }

    /// Always returns after one packet or fragment, as a real streamer may.
    size_t recv(const buffs_type& buffers, size_t room, metadata_t& metadata, double timeout, bool) override {
        metadata.reset();
        if (backlog > 0) { // Stopping the radio does not empty the sockets.
            backlog--;
            sleep(number(radio->args, "backlog_s", 0));
            stamp(metadata);
            return std::min(int64_t(room), packet);
        }
        if (state == STARTING && await(tick, timeout)) {
            state = RUNNING;
        } else if (state == STARTING) {
            return fail(metadata, metadata_t::ERROR_CODE_TIMEOUT);
        }
        if (state == RUNNING && strike(metadata)) {
            return 0;
        }
        if (state != RUNNING || world.samples_left(position) == 0) {
            sleep(timeout);
            const bool late = state == LATE;
            state = late ? SILENT : state;
            return fail(metadata, late ? metadata_t::ERROR_CODE_LATE_COMMAND : metadata_t::ERROR_CODE_TIMEOUT);
        }
        left_in_packet = left_in_packet > 0 ? left_in_packet : packet;
        const int64_t count =
            std::min({int64_t(room), left_in_packet, world.samples_left(position), samples_to_fault()});
        if (paced && !await(tick + count, timeout)) {
            return fail(metadata, metadata_t::ERROR_CODE_TIMEOUT);
        }
        if (writes) {
            world.copy(channels, buffers, position, count);
        }
        stamp(metadata);
        pass(count);
        left_in_packet -= count;
        metadata.more_fragments = left_in_packet > 0;
        script.since_cycled += count;
        if (paced || writes) {
            world.left_at_seconds.store(host_seconds(), std::memory_order_relaxed);
        }
        world.position.store(position, std::memory_order_relaxed);
        radio->has_delivered.store(true, std::memory_order_relaxed);
        if (std::exchange(ailing, false)) {
            radio->ailments--;
        }
        return count;
    }

private:
    int64_t samples_to_fault() const {
        return script.faults.empty() ? World::NEVER : script.faults.begin()->first - position;
    }

    static size_t fail(metadata_t& metadata, metadata_t::error_code_t code) {
        metadata.error_code = code;
        return 0;
    }

    time_spec_t time_of(int64_t at) const { return time_spec_t::from_ticks(at, rate_hz); }

    void stamp(metadata_t& metadata) const {
        metadata.has_time_spec = true;
        metadata.time_spec = time_of(tick) + time_spec_t(slip_seconds);
    }

    void pass(int64_t samples) {
        tick += samples;
        position += samples;
    }

    /// Sleeps a millisecond at least, so that a paced stream does not wake for every packet.
    bool await(int64_t until, double timeout) {
        if (until <= known_past) {
            return true;
        }
        known_past = radio->now().to_ticks(rate_hz);
        const double early = (until - known_past) / rate_hz;
        if (early > 0) {
            sleep(std::min(std::max(early, 1e-3), timeout));
        }
        return early <= timeout;
    }

    void schedule_recurring() {
        static const char* const CYCLE[] = {
            "overflow", "drop", "timeout", "late", "align", "bad", "skip", "stall", "error", "vanish", "wedge"};
        if (cycle_samples > 0 && script.since_cycled >= cycle_samples) {
            const std::string kind = CYCLE[script.cycled++ % std::size(CYCLE)];
            const int64_t amount = kind == "vanish" ? 500 : kind == "overflow" ? int64_t(0.05 * rate_hz) : packet;
            script.faults.emplace(position, Fault{kind, amount});
            script.since_cycled = 0;
        }
        if (paced && std::isfinite(fifo_seconds)) {
            const double behind = (radio->now() - time_of(tick)).get_real_secs();
            if (behind > fifo_seconds) {
                script.faults.emplace(position, Fault{"overflow", int64_t((behind + 0.05) * rate_hz)});
            }
        }
    }

    /// Applies the faults that are due. Returns whether one of them is this call's answer.
    bool strike(metadata_t& metadata) {
        schedule_recurring();
        while (state == RUNNING && metadata.error_code == metadata_t::ERROR_CODE_NONE && samples_to_fault() <= 0) {
            const Fault fault = script.faults.begin()->second;
            script.faults.erase(script.faults.begin());
            radio->ailments += std::exchange(ailing, true) ? 0 : 1;
            left_in_packet = 0;
            apply(fault.kind, fault.amount, metadata);
        }
        return metadata.error_code != metadata_t::ERROR_CODE_NONE;
    }

    void apply(const std::string& kind, int64_t amount, metadata_t& metadata) {
        if (kind == "overflow" || kind == "slip" || kind == "drop" || kind == "stall") {
            stamp(metadata);
            metadata.error_code = metadata_t::ERROR_CODE_OVERFLOW;
            metadata.out_of_sequence = kind == "drop";
        } else if (kind == "bad") {
            metadata.error_code = metadata_t::ERROR_CODE_BAD_PACKET;
        } else if (kind == "align") {
            metadata.error_code = metadata_t::ERROR_CODE_ALIGNMENT;
        }
        if (kind == "overflow" || kind == "slip" || kind == "drop" || kind == "bad" || kind == "skip") {
            slip_seconds += kind == "slip" ? 1 / radio->master_clock_hz : 0;
            pass(amount);
        } else if (kind == "rewind") {
            tick -= amount;
        } else {
            state = SILENT;
            radio->advance_to(time_of(tick));
            next_start_is_late = kind == "late";
            wedged = kind == "wedge";
            if (kind == "vanish") {
                radio->vanished = true;
                world.back_at_seconds = host_seconds() + amount * 1e-3;
            } else if (kind == "error") {
                throw uhd::io_error("socket closed");
            }
        }
    }

    const std::shared_ptr<Radio> radio;
    World& world;
    Script& script;
    const std::vector<size_t> channels;
    const std::vector<size_t> inputs;
    const double rate_hz;
    const int64_t packet;
    const bool paced;
    const bool writes;
    const double fifo_seconds;
    const int64_t cycle_samples;

    enum { STOPPED, STARTING, RUNNING, SILENT, LATE } state = STOPPED;
    int64_t tick = 0; ///< The radio's time of the next sample, in samples.
    int64_t left_in_packet = 0;
    int64_t backlog = 0;    ///< The packets that were on their way at the last stop, and are still unread.
    int64_t position = 0;   ///< The next sample's place in the signal.
    int64_t known_past = 0; ///< The radio's clock when it was last looked at, in samples.
    double slip_seconds = 0;
    bool next_start_is_late = false;
    bool ailing = false;
    bool wedged = false;
};

} // namespace fake
