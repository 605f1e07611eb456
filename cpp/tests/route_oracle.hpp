// Times and judges routes in the plainest way, with none of the library's code.
#pragma once

#include <optional>
#include <vector>

#include "sample_days.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::testing {

// The day with no rules but earliest times and waits, and with its spotters' starting states.
Day with_time_rules_only(Day day);

// Every job in some route, in any order.
Routes random_routes(Random& random, const Day& day);

// The soonest starts on a day without breaks, if each job is delayed by so many milliseconds.
// Nothing if the routes and the waits form a circle that no times satisfy.
std::optional<std::vector<Millis>> soonest_times(const Day& day, const Routes& routes,
                                                 const std::vector<Millis>& delays = {});

// Seconds times weight, summed.
double weighted_lateness(const Day& day, const std::vector<Millis>& starts);

// The least of any routes, on a day with time rules only.
double least_lateness(const Day& day);

// Whether the routes keep every rule at these times. Jobs in no route are passed over.
bool keeps_rules(const Day& day, const Routes& routes, const Schedule& times);

}  // namespace yardplan::testing
