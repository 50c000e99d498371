#include "engine/worker/keeper.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <thread>

#include "jobs/text/unicode.hpp"

namespace jordan {

WorkerKeeper::WorkerKeeper(File socket, Role role, size_t memory_limit)
    : channel_(std::move(socket)), role_(role), memory_limit_(memory_limit) {
    try {
        std::thread([this] { listen(); }).detach();
    } catch (const std::system_error&) {
        // Then the jobs save for themselves, and the supervisor must not wait for an answer.
        shutdown(channel_.descriptor(), SHUT_RDWR);
    }
}

JobLedger::Hooks WorkerKeeper::hooks_for(uint64_t line, bool is_worth_help) {
    JobLedger::Hooks hooks{role_ == Role::owner && !is_worth_help ? Role::alone : role_,
                           [this, line](std::string_view pieces) {
                               send({Note::Kind::pieces, line, std::string(pieces)});
                           },
                           [](const std::string& warning) { say("warning: " + warning); }};
    hooks.most_unsaved_bytes = std::min(hooks.most_unsaved_bytes, memory_limit_ / 32);
    return hooks;
}

void WorkerKeeper::open(const Ticket& ticket, JobLedger& ledger, bool is_worth_help) {
    {
        const std::lock_guard lock(guard_);
        ledgers_[ticket.line] = &ledger;
    }
    if (role_ == Role::helper) send({Note::Kind::opened, ticket.line});
    if (role_ != Role::owner || !is_worth_help) return;
    Bundle bundle;
    bundle.add(ticket);
    send({Note::Kind::opened, ticket.line, bundle.bytes()});
}

void WorkerKeeper::close(uint64_t line, JobLedger& ledger, bool has_succeeded) {
    {
        const std::lock_guard lock(guard_);
        ledgers_.erase(line);
    }
    const std::string folder = role_ == Role::helper ? "" : ledger.saved_in().value_or("");
    if (role_ != Role::alone || !folder.empty())
        send({has_succeeded ? Note::Kind::succeeded : Note::Kind::closed, line, folder});
}

void WorkerKeeper::send(const Note& note) {
    const std::lock_guard lock(sending_);
    channel_.send_whole(0, {}, note.packed());
}

void WorkerKeeper::take(const Note& note) {
    const std::lock_guard lock(guard_);
    if (note.kind == Note::Kind::save) {
        for (const auto& [line, ledger] : ledgers_) ledger->save();
        return send(note);
    }
    const auto own = ledgers_.find(note.line);
    if (own == ledgers_.end()) return;
    std::string_view text = note.text;
    if (note.kind == Note::Kind::pieces) own->second->receive(text);
    if (note.kind == Note::Kind::crew) own->second->join(unpack<Crew>(text));
    if (note.kind == Note::Kind::recount)
        own->second->recount([&](std::string_view pieces) {
            send({note.kind, note.line, note.text + std::string(pieces)});
        });
}

void WorkerKeeper::listen() {
    constexpr int tick_milliseconds = 100;
    for (pollfd watched{channel_.descriptor(), POLLIN, 0}; !channel_.is_closed();
         poll(&watched, 1, tick_milliseconds)) {
        while (const std::optional<Channel::Message> message = channel_.receive(false))
            take(Note::unpacked(message->bytes));
        const std::lock_guard lock(guard_);
        for (const auto& [line, ledger] : ledgers_) ledger->save_if_due();
    }
}

}  // namespace jordan
