// The device as a driver finds it: by a name, for CreateFile.
#pragma once

#include <atomic>

#include <wia/installation.hpp>

#include "enumeration.hpp"

namespace wia::usb {

class UsbscanFile;

// A process has one, which is empty until a link is attached. Any thread may use it after that.
class Port {
public:
    struct Link {
        std::unique_ptr<Stream> stream;
        std::optional<Recorder> recorder;
        Clock::time_point deadline = never;  // For the device to describe itself.
        std::function<void()> on_unplugged;
        std::function<void(const std::string& cause)> on_failure;
    };

    static Port& instance();

    // Throws an Error with the cause.
    void attach(Link link, const Installation& installation);
    bool is_attached() const { return device_.has_value(); }
    // These need a device.
    Bus& bus() const { return *bus_; }
    Speed speed() const { return device_->speed; }
    // Of the driver's function alone, if the device is composite.
    const Descriptors& descriptors() const { return device_->descriptors; }
    // Such as USB\VID_04A9&PID_190D\1.
    const std::string& instance_id() const { return instance_id_; }
    // The name of the device among those with this interface.
    std::string path_for(const GUID& offered) const;

    // Whether the name is that of a USB device, present or not.
    static bool is_usb_name(std::string_view name);
    // Null if there is no such device or pipe.
    std::shared_ptr<UsbscanFile> open(std::string_view name);
    // The driver has looked for a device, and no link is attached.
    bool was_missed() const { return sought_ && !device_; }
    void note_search() { sought_ = true; }

    // Runs it under the name of the function that the driver called, in the record of calls.
    Result transfer(const char* function, const Transfer& transfer, Caller caller);
    // Judges what a driver that has been unloaded left behind, and lets go of the device.
    void close();

private:
    friend class UsbscanFile;

    std::shared_ptr<Bus> bus_;
    std::optional<AttachedDevice> device_;
    std::string instance_id_;
    std::string name_;  // Without its prefix, in lower case.
    std::atomic<bool> sought_ = false;
    std::atomic<std::uint32_t> opened_ = 0;
    std::atomic<std::uint32_t> open_files_ = 0;
};

}  // namespace wia::usb
