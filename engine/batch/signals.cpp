#include "engine/batch/signals.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace jordan {
namespace {

std::atomic<bool> asked = false;
std::atomic<long> grace_microseconds = 0;

void handle(int signal, void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    sigaction(signal, &action, nullptr);
}

void ask_to_stop(int /*signal*/) {
    if (grace_microseconds == 0) _exit(work_is_left);
    if (asked.exchange(true)) return;
    const itimerval once{{0, 0}, {grace_microseconds / 1'000'000, grace_microseconds % 1'000'000}};
    setitimer(ITIMER_REAL, &once, nullptr);
}

}  // namespace

void stop_on_signals(int grace_milliseconds) {
    grace_microseconds = 1000L * grace_milliseconds;
    handle(SIGALRM, [](int /*signal*/) { _exit(work_is_left); });
    for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) handle(signal, ask_to_stop);
}

bool is_asked_to_stop() {
    return asked;
}

void set_up_signals() {
    handle(SIGCHLD, SIG_DFL);
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
}

}  // namespace jordan
