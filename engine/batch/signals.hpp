// Stopping on request.
#pragma once

namespace jordan {

/// The exit statuses of the commands.
enum ExitStatus { all_succeeded = 0, some_failed = 1, unusable = 2, work_is_left = 3 };

/// From now on SIGINT, SIGTERM and SIGUSR1 ask the run to stop. If it is stuck, as in a write to a full
/// pipe, the process ends with `work_is_left` after `grace_milliseconds` all the same.
void stop_on_signals(int grace_milliseconds = 1500);

bool is_asked_to_stop();

/// A closed pipe or a full quota becomes a failed write with a message, and no longer a silent death.
/// The status of a worker is kept for us, even if the caller ignored SIGCHLD.
void set_up_signals();

}  // namespace jordan
