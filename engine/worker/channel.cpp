#include "engine/worker/channel.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <cerrno>

#include "jobs/manifest/ticket.hpp"

namespace jordan {

void Channel::post(uint64_t tag, std::string_view message) {
    pack(outgoing_, tag);
    pack(outgoing_, message);
}

void Channel::send_whole(uint64_t tag, std::string_view head, std::string_view body) {
    pack(outgoing_, tag);
    pack<uint64_t>(outgoing_, head.size() + body.size());
    for (std::string_view piece : {std::string_view(outgoing_ += head), body}) {
        while (!piece.empty()) {
            const ssize_t count = send(descriptor(), piece.data(), piece.size(), MSG_NOSIGNAL);
            if (count < 0 && errno != EINTR) break;
            piece.remove_prefix(std::max<ssize_t>(count, 0));
        }
    }
    outgoing_.clear();
}

void Channel::flush() {
    while (has_unsent()) {
        const ssize_t count =
            send(descriptor(), &outgoing_[sent_], outgoing_.size() - sent_, MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count >= 0)
            sent_ += count;
        else if (errno == EAGAIN)
            return;
        else if (errno != EINTR)
            break;
    }
    outgoing_.clear();
    sent_ = 0;
}

std::optional<Channel::Message> Channel::receive(bool wait) {
    constexpr size_t header = 2 * sizeof(uint64_t);
    constexpr size_t least_read = 1 << 17;
    // A longer message leaves with the buffer: a copy would wait for fresh pages.
    constexpr size_t longest_copied = 1 << 22;
    for (;;) {
        size_t wanted = header;
        if (std::string_view rest = std::string_view(incoming_).substr(taken_, filled_ - taken_);
            rest.size() >= header) {
            const auto tag = unpack<uint64_t>(rest);
            const auto size = unpack<uint64_t>(rest);
            wanted += size;
            if (size > longest_copied && wanted == filled_ && taken_ == 0) {
                incoming_.resize(std::exchange(filled_, 0));
                return Message{tag, std::move(std::exchange(incoming_, {}).erase(0, header))};
            }
            if (rest.size() >= size) {
                taken_ += wanted;
                return Message{tag, std::string(rest.substr(0, size))};
            }
        }
        if (is_closed_) return std::nullopt;
        if (taken_ > 0) std::memmove(incoming_.data(), incoming_.data() + taken_, filled_ - taken_);
        filled_ -= std::exchange(taken_, 0);
        incoming_.resize(std::max({incoming_.size(), wanted, least_read}));
        const ssize_t count =
            recv(descriptor(), &incoming_[filled_], incoming_.size() - filled_, wait ? 0 : MSG_DONTWAIT);
        if (count > 0)
            filled_ += count;
        else if (count < 0 && errno == EAGAIN)
            return std::nullopt;
        else if (count == 0 || errno != EINTR)
            is_closed_ = true;
    }
}

}  // namespace jordan
