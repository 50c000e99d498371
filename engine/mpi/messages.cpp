#include "engine/mpi/messages.hpp"

#include <chrono>
#include <climits>
#include <thread>

namespace jordan {
namespace {

/// MPI counts in an int, so a longer message goes in pieces. All but the last carry this tag.
constexpr size_t piece_bytes = size_t{1} << 30;
constexpr int more_follows = 0;

void nap() {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): `forget_sent` completes the requests
void Mailbox::send(int rank, Topic topic, std::string bytes) {
    const auto post = [&](int tag, std::string piece) {
        Outgoing& letter = outgoing_.emplace_back(Outgoing{std::move(piece)});
        MPI_Isend(letter.bytes.data(), static_cast<int>(letter.bytes.size()), MPI_BYTE, rank, tag,
                  MPI_COMM_WORLD, &letter.request);
    };
    for (; bytes.size() > piece_bytes; bytes.erase(0, piece_bytes))
        post(more_follows, bytes.substr(0, piece_bytes));
    post(static_cast<int>(topic), std::move(bytes));
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

void Mailbox::forget_sent() {
    outgoing_.remove_if([](Outgoing& letter) {
        int is_sent = 0;
        MPI_Test(&letter.request, &is_sent, MPI_STATUS_IGNORE);
        return is_sent != 0;
    });
}

std::optional<Mailbox::Letter> Mailbox::receive() {
    MPI_Status status;
    int has_come = 0;
    // A probe looks first and moves messages on after, so a second may find what the first did not.
    for (int probe = 0; probe < 2 && has_come == 0; ++probe)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
    if (has_come == 0) {
        forget_sent();
        return std::nullopt;
    }
    std::string bytes;
    for (;; MPI_Probe(status.MPI_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &status)) {
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        bytes.resize(bytes.size() + size);
        MPI_Recv(bytes.data() + bytes.size() - size, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        if (status.MPI_TAG != more_follows)
            return Letter{status.MPI_SOURCE, static_cast<Topic>(status.MPI_TAG), std::move(bytes)};
    }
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
