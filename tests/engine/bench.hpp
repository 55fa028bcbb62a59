#pragma once

#include <mutex>

#include "catch.hpp"
#include "connections.hpp"
#include "program.hpp"
#include "scripted_driver.hpp"

namespace wia::test {

using Script = ScriptedDriver::Script;

// All that the engine reported.
class Record final : public Observer {
public:
    void on_event(const Event& event) override { add(events_, cat(guid_name(event.guid), ' ', event.item)); }
    void on_finding(const Finding& finding) override { add(rules_, finding.rule); }
    void on_log(LogLevel level, std::string_view text) override { add(log_, cat(static_cast<int>(level), ' ', text)); }
    void on_call(const CallRecord& call) override;
    void on_exercised(Rule) override {}
    void on_driver_call(const std::string& name) { add(calls_, name); }

    // Each gives what has come since it was last asked.
    Words events() { return take(events_); }
    Words broken_rules() { return take(rules_); }
    Words log() { return take(log_); }
    Words calls() { return take(calls_); }
    Words trace() { return take(trace_); }

private:
    void add(Words& list, std::string entry);
    Words take(Words& list);

    std::mutex mutex_;
    Words events_, rules_, log_, calls_, trace_;
};

// The engine with a scripted driver and one connection.
class Bench {
public:
    explicit Bench(Script script = {}, Installation installation = {});

    Connection& connect() { return connections_->open(ConnectionId{++last_connection_}, "HOME\\me"); }
    LoadedDevice& device() { return *device_; }
    void unload() { connections_.reset(), device_.reset(); }
    ItemId item(std::string_view name) const;
    // The context of the first connection's Flatbed, which has its properties by then.
    BYTE* flatbed();
    Value get(PROPID id) const { return client->read(item("Flatbed"), {id}).at(0); }
    void set(std::vector<Assignment> assignments) const { client->write(item("Flatbed"), std::move(assignments)); }
    std::string valid(PROPID id) const;

    Record record;
    ScriptedDriver* driver = nullptr;
    Connection* client = nullptr;

private:
    CallBoard board_{};
    CallLog log_{record, board_};
    BYTE* root_context_ = nullptr;
    std::uint32_t last_connection_ = 0;
    std::unique_ptr<LoadedDevice> device_;
    std::unique_ptr<Connections> connections_;
};

// A client that keeps what it gets in memory, and lists what happened.
class MemoryClient final : public TransferClient {
public:
    bool cancelled() override { return cancel; }
    HRESULT begin_stream(const StreamInfo& stream) override;
    HRESULT write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override;
    HRESULT resize(std::uint64_t size) override { return streams.back().resize(size), S_OK; }
    HRESULT read(std::uint64_t offset, std::span<std::uint8_t> bytes) override {
        return source.copy(reinterpret_cast<char*>(bytes.data()), bytes.size(), offset), S_OK;
    }
    HRESULT new_page() override { return story.emplace_back("page"), S_OK; }
    HRESULT end_stream(bool whole) override { return story.emplace_back(whole ? "whole" : "partial"), S_OK; }
    HRESULT progress(LONG) override { return S_OK; }
    HRESULT device_status(HRESULT status, LONG) override { return story.push_back(hresult_name(status)), status_reply; }

    Words streams;
    Words story;
    std::string source;
    std::vector<HRESULT> stream_replies;  // Then S_OK.
    HRESULT status_reply = WIA_STATUS_NOT_HANDLED;
    bool cancel = false;
};

inline BSTR bstr(const wchar_t* text) { return const_cast<BSTR>(text); }
// Frees the string.
inline std::string taken(BSTR text) { return text_of(Bstr(text).get()); }

}  // namespace wia::test
