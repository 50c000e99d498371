// A running worker, seen from its parent. oneTBB does not survive a fork, so it is this program run anew.
#pragma once

#include <sys/types.h>

#include "engine/worker/channel.hpp"
#include "engine/worker/worker.hpp"

namespace jordan {

class WorkerProcess {
public:
    explicit WorkerProcess(const WorkerOptions& options);
    WorkerProcess(const WorkerProcess&) = delete;
    WorkerProcess& operator=(const WorkerProcess&) = delete;
    ~WorkerProcess();

    Channel& channel() { return channel_; }
    /// For the notes on ledgers, which must not wait behind bundles.
    Channel& notes() { return notes_; }
    Board board() const { return board_; }

    struct Ending {
        /// As wait(2) gives it.
        int status = 0;
        size_t peak_bytes = 0;
    };
    /// Kills it, if it still lives, and waits. The board and the messages it sent stay readable.
    Ending end();

private:
    Channel channel_{File()};
    Channel notes_{File()};
    Board board_;
    pid_t pid_ = 0;
};

}  // namespace jordan
