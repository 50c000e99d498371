// A record, read back as far as a report needs it.
#pragma once

#include "jobs/solve/result.hpp"

namespace jordan {

/// It has the blocks, the roots, the functions and the form. Its id points into `id`. Refuses a record that
/// holds no answer.
Result result_in(std::string_view record, std::string& id);

}  // namespace jordan
