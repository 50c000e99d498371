// Whole messages over one end of a socket pair.
#pragma once

#include <cstdint>
#include <optional>

#include "jobs/text/file.hpp"

namespace jordan {

class Channel {
public:
    explicit Channel(File socket) : socket_(std::move(socket)) {}

    int descriptor() const { return socket_.descriptor(); }

    /// Queues a message, with a number in front.
    void post(uint64_t tag, std::string_view message);
    /// Sends as much of the queue as fits without waiting. If the other end has gone, the rest is dropped.
    void flush();
    /// Sends a message of two pieces at once, without a copy, and waits until it has gone. Nothing may be
    /// queued.
    void send_whole(uint64_t tag, std::string_view head, std::string_view body);
    bool has_unsent() const { return sent_ < outgoing_.size(); }

    struct Message {
        uint64_t tag;
        std::string bytes;
    };
    /// Nothing if the other end has closed, or, without `wait`, if no whole message has come.
    std::optional<Message> receive(bool wait);
    bool is_closed() const { return is_closed_; }

private:
    File socket_;
    std::string outgoing_;
    size_t sent_ = 0;
    std::string incoming_;
    size_t taken_ = 0;
    size_t filled_ = 0;
    bool is_closed_ = false;
};

}  // namespace jordan
