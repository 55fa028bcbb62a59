#pragma once

#include <span>
#include <string>

namespace wia {

// The socket to a daemon, as the system that the client runs on reaches it, and a way to wake whoever waits on it.
class Wire {
public:
    struct Readiness {
        bool interrupt = false;
        bool data = false;
    };

    virtual ~Wire() = default;

    // Whether the daemon ends with this.
    virtual bool is_private() const { return false; }
    // The name here of a file that the daemon has named.
    virtual std::string local_path(const std::string& path) const { return path; }

    // A failure shows when the answer is read, after whatever the daemon said last.
    virtual void send(std::string_view bytes) = 0;
    // Blocks. 0 once the daemon has gone.
    virtual std::size_t receive(std::span<char> buffer) = 0;
    // A negative time is for ever.
    virtual Readiness wait(int milliseconds) = 0;

    // Any thread may call these. `take_interrupt` says whether there was one.
    virtual void interrupt() const = 0;
    virtual bool take_interrupt() const = 0;
    virtual void hang_up() const = 0;
};

}  // namespace wia
