// How much memory there is, and how much was used.
#pragma once

#include <string_view>

namespace ylem {

/// Refuses a job that needs `bytes`, shared evenly among the ranks, if a node lacks the room.
/// `remedy` tells the user how to make the job smaller. Collective.
void require_memory(double bytes, std::string_view remedy);

/// The most resident memory that any rank has had, in bytes. Collective.
[[nodiscard]] double peak_memory();

}  // namespace ylem
