// What outlives one open of the fake radio: the signal, how far it has got, and the faults still to come.
#pragma once

#include <uhd/exception.hpp>
#include <uhd/types/device_addr.hpp>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <sstream>

namespace fake {

inline double host_seconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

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
    int64_t samples_left() const {
        if (file == nullptr) {
            return NEVER;
        }
        return loop ? file_samples - position % file_samples : std::max<int64_t>(0, file_samples - position);
    }

    int64_t samples_to_fault() const { return faults.empty() ? NEVER : faults.begin()->first - position; }

    void copy(size_t channel, uint32_t* out, size_t count) const {
        if (file == nullptr) {
            for (size_t i = 0; i < count; i++) {
                out[i] = uint32_t((position + i) * 8 + channel);
            }
            return;
        }
        const uint32_t* in = file + (position % file_samples) * channels + channel;
        for (size_t i = 0; i < count; i++) {
            out[i] = in[i * channels];
        }
    }

    const size_t channels;
    std::multimap<int64_t, Fault> faults;
    int64_t position = 0;         ///< The next sample.
    double left_at_seconds = 0;   ///< Host time of the last sample delivered; 0 before the first.
    double back_at_seconds = 0;   ///< Host time at which a vanished radio returns.
    int64_t since_cycled = 0;     ///< Samples delivered since fault_every last struck.
    size_t cycled = 0;

private:
    void schedule(const std::string& item) {
        const std::string kinds = " overflow drop bad skip rewind timeout stall align late wedge error vanish ";
        const size_t at = item.find('@');
        const size_t plus = item.find('+');
        const std::string kind = item.substr(0, at);
        if (at == std::string::npos || kinds.find(" " + kind + " ") == std::string::npos) {
            throw uhd::value_error("not a fault of the form KIND@SAMPLE[+N]: " + item);
        }
        const int64_t amount = plus == std::string::npos ? 2000 : parse_number(item.substr(plus + 1));
        faults.emplace(parse_number(item.substr(at + 1, plus - at - 1)), Fault{kind, amount});
    }

    void map_file(const std::string& path) {
        const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
        file_samples = descriptor < 0 || channels == 0 ? 0 : lseek(descriptor, 0, SEEK_END) / int64_t(channels * 4);
        void* memory = mmap(nullptr, file_samples * channels * 4, PROT_READ, MAP_SHARED, descriptor, 0);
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
    const uint32_t* file = nullptr;
    int64_t file_samples = 0;
};

} // namespace fake
