// Gives new places in the routes to the jobs of the trailers that an edit of doors moves far in
// time. In their old places they would hold up their routes, or be held up by them.
#pragma once

#include <initializer_list>

#include "routes/moves/door_moves.hpp"

namespace yardplan::routes {

// Follows each door from these entries on, which may be heads or kNone. A job stays where it is if
// its trailer moves by `far` at most. After false, the solution must be undone.
bool reroute(DoorContext& context, std::initializer_list<int> entries, Millis far);

}  // namespace yardplan::routes
