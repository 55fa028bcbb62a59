#include "listener.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "messages.hpp"
#include "unix_socket.hpp"

namespace wia {
namespace {

// The default folder may be in /tmp, where another user could have made it first.
void prepare_default_folder(const std::filesystem::path& folder) {
    mkdir(folder.c_str(), 0700);
    struct stat status {};
    if (lstat(folder.c_str(), &status) != 0)
        throw Error::from_errno("cannot create " + folder.native(), Error::Blame::user);
    if (status.st_uid != geteuid())
        throw Error::usage(cat(folder.native(), " belongs to another user; choose a socket with --socket"));
}

Descriptor listen_at(const std::filesystem::path& path) {
    const sockaddr_un address = socket_address(path);
    const std::filesystem::path folder = absolute(path).parent_path();
    if (path == default_socket()) prepare_default_folder(folder);
    // Of two daemons that start together, one finds the other listening.
    const Descriptor turn(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    for (int attempt = 0; turn && attempt < 100 && flock(turn.get(), LOCK_EX | LOCK_NB) != 0; ++attempt) usleep(10'000);
    if (connect_socket(path)) throw Error::usage("another wiad is listening on " + path.native());
    if (struct stat status{}; lstat(path.c_str(), &status) == 0) {
        if (!S_ISSOCK(status.st_mode)) throw Error::usage(path.native() + " exists and is not a socket");
        unlink(path.c_str());
    }
    Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const mode_t mask = umask(0177);
    const bool bound = socket && bind(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
    umask(mask);
    if (!bound || listen(socket.get(), SOMAXCONN) != 0)
        throw Error::from_errno("cannot listen on " + path.native(), Error::Blame::user);
    return socket;
}

Descriptor spare_descriptor() { return Descriptor(open("/dev/null", O_RDONLY | O_CLOEXEC)); }

}  // namespace

void turn_away(Descriptor socket, const std::string& line) {
    send(socket.get(), line.data(), line.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
}

Listener::Listener(EventLoop& loop, std::filesystem::path path, std::function<void(Descriptor)> on_client)
    : path_(std::move(path)),
      on_client_(std::move(on_client)),
      socket_(loop, listen_at(path_)),
      spare_(spare_descriptor()),
      retry_(loop) {
    await_client();
}

Listener::~Listener() { unlink(path_.c_str()); }

void Listener::await_client() {
    socket_.when_readable([this] { accept_client(); });
}

void Listener::accept_client() {
    const auto take = [this] { return Descriptor(accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC)); };
    if (Descriptor client = take()) {
        if (peer_user(client) == geteuid())
            on_client_(std::move(client));
        else
            turn_away(std::move(client),
                      error_line(nullptr, Error(E_ACCESSDENIED, "this daemon serves only the user who runs it")));
    } else if (errno == EMFILE || errno == ENFILE) {
        const bool had_spare = static_cast<bool>(std::exchange(spare_, {}));
        turn_away(take(), error_line(nullptr, Error(E_OUTOFMEMORY, "the daemon has run out of file descriptors")));
        spare_ = spare_descriptor();
        if (!had_spare) return retry_.start(std::chrono::milliseconds(100), [this] { await_client(); });
    }
    await_client();
}

}  // namespace wia
