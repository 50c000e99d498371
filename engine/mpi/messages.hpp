// MPI messages that never block: Open MPI's blocking calls spin, and would cost each rank a core.
#pragma once

#include <mpi.h>

#include <list>
#include <optional>
#include <string>

namespace jordan {

enum class Topic : int {
    request = 1,  ///< to the coordinator: how many jobs the rank would like
    outcomes,     ///< to the coordinator
    finished,     ///< to the coordinator: it has no more outcomes to send
    stopped,      ///< to the coordinator: it was asked to stop, and some jobs may have none
    gone,         ///< to the coordinator, last
    note,         ///< either way: a Note
    start,        ///< to a rank: the style and the context of the batch
    bundle,       ///< to a rank
    no_more,      ///< to a rank
    stop,         ///< to a rank
    farewell,     ///< to a rank, last: the run is over, and whether its results are on the disk
};

class Mailbox {
public:
    void send(int rank, Topic topic, std::string bytes = {});

    struct Letter {
        int rank;
        Topic topic;
        std::string bytes;
    };
    /// Letters from one rank come in the order sent. Also moves the sending on.
    std::optional<Letter> receive();
    /// Sleeps until a letter has come.
    Letter await();
    bool is_sending() const { return !outgoing_.empty(); }
    /// Sleeps until all is sent.
    void drain();

private:
    void forget_sent();

    struct Outgoing {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };
    std::list<Outgoing> outgoing_;
};

}  // namespace jordan
