#pragma once

#include <atomic>

#include "gallery.hpp"
#include "inspector.hpp"
#include "journal.hpp"
#include "views.hpp"

namespace wia::inspector {

// What the user asks for on the page.
struct Action {
    enum class Kind { select, write, area, preview, scan, command, analyze, remove, hardware, pnp, reload };
    struct Span {
        double start = 0, length = 0;  // In inches.
    };

    Kind kind = Kind::select;
    std::string item;  // Its full name.
    PROPID property = 0;
    std::string value;  // Of the property; or the command, hardware action or plug event.
    int number = 1;     // Of a hardware action.
    Span x, y;
};

// One connection to the device, which carries out actions and posts what comes of them. It belongs to one thread.
class Inspection {
public:
    // Throws if the device or a setting is the user's mistake. A driver that does not load is shown on the page.
    Inspection(const Options& options, Board& board);
    Inspection(const Inspection&) = delete;
    Inspection& operator=(const Inspection&) = delete;
    ~Inspection();

    void perform(const Action& action);
    // Between actions: takes in events and crashes, and notices a rebuilt driver.
    void look_around();

    // Any thread may call these two.
    void cancel() { cancelled_ = true; }
    const std::filesystem::path& pages_folder() const { return gallery_.folder(); }

private:
    struct Write {
        std::string item;
        std::vector<Assignment> assignments;
    };
    class Progress;

    // One entry of the journal. The failure, if there is one, is in it too.
    std::optional<Error> attempt(const std::string& title, const std::function<void()>& work);
    // A step that the script repeats with these words.
    void scripted(std::vector<std::string> words, const std::function<void()>& step);
    // A step whose writes are the user's settings.
    void setting(const std::function<void()>& step);

    void connect();
    void listen();
    void open();
    void lose(const std::string& reason);
    void refresh();
    void post_item();
    void post_status();
    void heed_cancel();
    std::string files_stamp() const;

    const Device& device() const;
    Item holder_of(const Setting& setting) const;
    std::size_t index_of(const std::string& full_name) const;
    const Item& item(const Action& action) const { return items_[index_of(action.item)]; }
    std::string path(const std::string& full_name) const;
    std::string title_of(const Action& action) const;

    void carry_out(const Action& action);
    void write(const Action& action);
    void preview(const Action& action);
    void scan(const Action& action);
    void work_hardware(const Action& action);
    HRESULT acquire(const Item& source, const std::function<void(Page)>& take);

    const Options& options_;
    Board& board_;
    Journal journal_;
    Gallery gallery_;
    std::optional<ScratchFolder> action_folder_;

    DeviceInfo info_;
    std::vector<HardwareAction> hardware_;
    std::string loaded_stamp_;
    std::string lost_;  // Why there is no connection.

    std::vector<std::string> paths_;
    std::string selected_;
    std::map<std::string, PropertyWatch> watches_;
    std::vector<Write> settings_;
    bool setting_ = false;
    bool opened_before_ = false;
    int connections_ = 0, scans_ = 0;

    std::string doing_;
    std::optional<std::pair<int, int>> progress_;  // The page and its percentage, during a transfer.
    std::atomic<bool> cancelled_ = false;

    std::optional<Service> service_;
    std::optional<Device> device_;
    std::vector<Item> items_;
};

}  // namespace wia::inspector
