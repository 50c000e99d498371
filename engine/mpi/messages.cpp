#include "engine/mpi/messages.hpp"

#include <chrono>
#include <climits>
#include <thread>

namespace jordan {
namespace {

/// MPI counts in an int, so a longer message goes in pieces. All but the last carry this tag.
constexpr size_t piece_bytes = size_t{1} << 30;
constexpr Topic more_follows{0};

/// It may be asked again.
bool has_ended(MPI_Request& request) {
    int is_done = 0;
    MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
    return is_done != 0;
}

void nap() {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): `has_ended` completes the requests
void Mailbox::send(int rank, Topic topic, std::string bytes) {
    const auto post = [&](Topic tag, std::string piece) {
        Outgoing& letter = outgoing_.emplace_back(Outgoing{std::move(piece)});
        MPI_Isend(letter.bytes.data(), static_cast<int>(letter.bytes.size()), MPI_BYTE, rank,
                  static_cast<int>(tag), MPI_COMM_WORLD, &letter.request);
    };
    for (; bytes.size() > piece_bytes; bytes.erase(0, piece_bytes))
        post(more_follows, bytes.substr(0, piece_bytes));
    post(topic, std::move(bytes));
}

void Mailbox::forget_sent() {
    outgoing_.remove_if([](Outgoing& letter) { return has_ended(letter.request); });
}

void Mailbox::start_receiving() {
    // A probe looks first and moves messages on after, so a second may find what the first did not.
    for (int misses = 0; misses < 2;) {
        MPI_Status status;
        MPI_Message message = MPI_MESSAGE_NULL;
        int has_come = 0;
        MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &message, &status);
        if (has_come == 0) {
            ++misses;
            continue;
        }
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        Incoming& piece = incoming_[status.MPI_SOURCE].emplace_back(
            Incoming{{status.MPI_SOURCE, static_cast<Topic>(status.MPI_TAG), std::string(size, '\0')}});
        MPI_Imrecv(piece.letter.bytes.data(), size, MPI_BYTE, &message, &piece.request);
    }
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

std::optional<Mailbox::Letter> Mailbox::take_received() {
    for (auto& [rank, pieces] : incoming_) {
        while (has_ended(pieces.front().request)) {
            if (pieces.front().letter.topic != more_follows) {
                Letter letter = std::move(pieces.front().letter);
                pieces.pop_front();
                if (pieces.empty()) incoming_.erase(letter.rank);
                return letter;
            }
            const auto next = std::next(pieces.begin());
            if (next == pieces.end() || !has_ended(next->request)) break;
            next->letter.bytes.insert(0, pieces.front().letter.bytes);
            pieces.pop_front();
        }
    }
    return std::nullopt;
}

// What has come is taken before more is let in.
std::optional<Mailbox::Letter> Mailbox::receive() {
    if (std::optional<Letter> letter = take_received()) return letter;
    forget_sent();
    start_receiving();
    return take_received();
}

Mailbox::Letter Mailbox::await() {
    for (;; nap()) {
        if (std::optional<Letter> letter = receive()) return std::move(*letter);
    }
}

void Mailbox::drain() {
    for (forget_sent(); !outgoing_.empty(); forget_sent()) nap();
}

}  // namespace jordan
