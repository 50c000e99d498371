// MPI messages that never block: Open MPI's blocking calls spin, and would cost each rank a core.
#pragma once

#include <mpi.h>

#include <list>
#include <map>
#include <optional>
#include <string>

namespace jordan {

enum class Topic : int {
    request = 1,  ///< to the coordinator: an Appetite
    outcomes,     ///< to the coordinator
    finished,     ///< to the coordinator: it has no more outcomes to send
    stopped,      ///< to the coordinator: it was asked to stop, and some jobs may have none
    gone,         ///< to the coordinator, last
    note,         ///< either way: a Note
    start,        ///< to a rank: the style, the manifest's stamp and the context of the batch
    bundle,       ///< to a rank
    no_more,      ///< to a rank
    stop,         ///< to a rank
    farewell,     ///< to a rank, last: the run is over, and whether its results are on the disk
};

struct Appetite {
    size_t jobs = 0;
    /// Whether the rank has the manifest's file, and so needs only the place of the lines.
    bool shares_manifest = false;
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
    /// Whether a letter has begun to come. The rest of a long one waits for its sender to look at its mail.
    bool is_receiving() const { return !incoming_.empty(); }
    /// Sleeps until all is sent.
    void drain();

private:
    void forget_sent();
    void start_receiving();
    std::optional<Letter> take_received();

    struct Outgoing {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };
    std::list<Outgoing> outgoing_;
    struct Incoming {
        Letter letter;
        MPI_Request request = MPI_REQUEST_NULL;
    };
    /// By rank, in the order sent.
    std::map<int, std::list<Incoming>> incoming_;
};

}  // namespace jordan
