// What outlives one open of the fake radio: the signal, how far it has got, and the faults still to come.
#pragma once

#include "fake_copy.hpp"

#include <uhd/exception.hpp>
#include <uhd/types/device_addr.hpp>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <sstream>
#include <thread>
#include <utility>
#include <vector>

namespace fake {

inline double host_seconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline void sleep(double seconds) { std::this_thread::sleep_for(std::chrono::duration<double>(seconds)); }

inline void require(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw uhd::runtime_error(otherwise);
    }
}

inline double parse_number(const std::string& text) {
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != 0 || !(value >= 0)) {
        throw uhd::value_error("not a number of zero or more: " + text);
    }
    return value;
}

inline double number(const uhd::device_addr_t& args, const std::string& key, double otherwise) {
    return args.has_key(key) ? parse_number(args[key]) : otherwise;
}

struct Fault {
    std::string kind;
    int64_t amount;
    int channel = -1; ///< It strikes only the streamer that has this channel, or every streamer if negative.
};

/// What is still to happen to one streamer.
struct Script {
    std::multimap<int64_t, Fault> faults;
    int64_t since_cycled = 0; ///< Samples delivered since fault_every last struck.
    size_t cycled = 0;
};

class World {
public:
    static constexpr int64_t NEVER = INT64_MAX;

    explicit World(const uhd::device_addr_t& args)
        : channels(number(args, "channels", 8)), key(args.to_string()), loop(number(args, "loop", 0) != 0) {
        std::istringstream list(args.get("faults", ""));
        for (std::string item; std::getline(list, item, ';');) {
            schedule(item);
        }
        if (args.has_key("file")) {
            map_file(args["file"]);
        }
    }

    World(const World&) = delete;

    ~World() {
        if (file != nullptr) {
            munmap(const_cast<uint32_t*>(file), file_samples * channels * 4);
        }
    }

    static std::shared_ptr<World> of(const uhd::device_addr_t& args) {
        const std::lock_guard<std::mutex> lock(guard);
        const auto known = kept.find(args.to_string());
        return known != kept.end() ? known->second : std::make_shared<World>(args);
    }

    static bool is_away(const uhd::device_addr_t& args) {
        const std::lock_guard<std::mutex> lock(guard);
        const auto known = kept.find(args.to_string());
        return known != kept.end() && host_seconds() < known->second->back_at_seconds;
    }

    static void keep(const std::shared_ptr<World>& world, bool wanted) {
        const std::lock_guard<std::mutex> lock(guard);
        if (wanted) {
            kept[world->key] = world;
        } else {
            kept.erase(world->key);
        }
    }

    /// Samples before the file ends or wraps.
    int64_t samples_left(int64_t from) const {
        if (file == nullptr) {
            return NEVER;
        }
        return loop ? file_samples - from % file_samples : std::max<int64_t>(0, file_samples - from);
    }

    /// The script of the streamer with these channels, which a reopen takes up where it was left.
    Script& script_of(const std::vector<size_t>& own) {
        const auto [entry, is_new] = scripts.try_emplace(own);
        for (const auto& [at, fault] : faults) {
            if (is_new && (fault.channel < 0 || std::count(own.begin(), own.end(), size_t(fault.channel)) > 0)) {
                entry->second.faults.emplace(at, fault);
            }
        }
        return entry->second;
    }

    template <typename Buffers>
    void copy(const std::vector<size_t>& wanted, const Buffers& buffers, int64_t from, size_t count) const {
        const uint32_t* in = file == nullptr ? nullptr : file + (from % file_samples) * channels;
        size_t done = 0;
        if (in != nullptr && channels == 8 && wanted.size() == 8) {
            uint32_t* rows[8];
            for (size_t i = 0; i < 8; i++) {
                rows[wanted[i]] = static_cast<uint32_t*>(buffers[i]);
            }
            done = transpose_eight(in, rows, count);
        }
        for (size_t i = 0; i < wanted.size(); i++) {
            uint32_t* out = static_cast<uint32_t*>(buffers[i]);
            for (size_t n = done; n < count; n++) {
                out[n] = in == nullptr ? uint32_t((from + n) * 8 + wanted[i]) : in[n * channels + wanted[i]];
            }
        }
    }

    const size_t channels;
    std::atomic<int64_t> position = 0;       ///< The sample after the last that any streamer delivered.
    std::atomic<double> left_at_seconds = 0; ///< Host time of the last sample delivered; 0 before the first.
    std::atomic<double> back_at_seconds = 0; ///< Host time at which a vanished radio returns.
    int stalled_tunes = 0;

private:
    void schedule(const std::string& entry) {
        const size_t colon = entry.find(':');
        const int channel = colon == std::string::npos ? -1 : int(parse_number(entry.substr(colon + 1)));
        const std::string item = entry.substr(0, colon);
        const std::string kinds = " overflow slip drop bad skip rewind timeout stall align late wedge error vanish ";
        const size_t at = item.find('@');
        const size_t plus = item.find('+');
        const std::string kind = item.substr(0, at);
        if (at == std::string::npos || kinds.find(" " + kind + " ") == std::string::npos) {
            throw uhd::value_error("not a fault of the form KIND@SAMPLE[+N][:CHANNEL]: " + entry);
        }
        const int64_t amount = plus == std::string::npos ? 2000 : parse_number(item.substr(plus + 1));
        faults.emplace(parse_number(item.substr(at + 1, plus - at - 1)), Fault{kind, amount, channel});
    }

    void map_file(const std::string& path) {
        const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
        file_samples = descriptor < 0 || channels == 0 ? 0 : lseek(descriptor, 0, SEEK_END) / int64_t(channels * 4);
        // The pages are mapped now, so that the first pass is no slower than the rest.
        void* memory = mmap(nullptr, file_samples * channels * 4, PROT_READ, MAP_SHARED | MAP_POPULATE, descriptor, 0);
        close(descriptor);
        if (memory == MAP_FAILED) {
            throw uhd::value_error("cannot read samples from " + path);
        }
        file = static_cast<const uint32_t*>(memory);
    }

    static inline std::mutex guard;
    static inline std::map<std::string, std::shared_ptr<World>> kept;

    const std::string key;
    const bool loop;
    std::multimap<int64_t, Fault> faults;
    std::map<std::vector<size_t>, Script> scripts;
    const uint32_t* file = nullptr;
    int64_t file_samples = 0;
};

} // namespace fake
