// The claim that lets one program at a time use a radio, after UHD's mpmd_mboard_impl.cpp and rpc_server.py.
#pragma once

#include "fake_world.hpp"

#include <cmath>
#include <filesystem>
#include <fstream>

namespace fake {

/// A file stands for the claim, so that it outlives a process that dies holding it.
class Claim {
public:
    explicit Claim(const uhd::device_addr_t& args)
        : file(args.get("claim_file", "")), quick(number(args, "quick", 0) != 0) {
        std::error_code absent;
        const auto made = std::filesystem::last_write_time(file, absent);
        if (!absent) {
            const std::chrono::duration<double> age = std::filesystem::file_time_type::clock::now() - made;
            require(age.count() > number(args, "claim_s", 5),
                "Error during RPC call to `claim'. Error message: " + args.get("claim_text", "Double-claim"));
        }
        std::ofstream(file) << "claimed\n";
    }

    Claim(const Claim&) = delete;

    /// UHD first joins the thread that renews the claim, which wakes once a second.
    ~Claim() {
        sleep(quick ? 0 : 1 - std::fmod(host_seconds() - made_seconds, 1));
        std::error_code absent;
        std::filesystem::remove(file, absent);
    }

private:
    const std::string file;
    const bool quick;
    const double made_seconds = host_seconds();
};

} // namespace fake
