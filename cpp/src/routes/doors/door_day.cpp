#include "routes/doors/door_day.hpp"

#include <algorithm>

#include "model/door_choice.hpp"
#include "routes/set_aside.hpp"

namespace yardplan::routes {

DoorDay::DoorDay(const Day& given, SearchOptions& options) : given_(given), day_(given) {
  day_.appointments.clear();
  for (const Appointment& visit : given.appointments) {
    if (visit.is_live()) continue;
    day_.appointments.push_back({visit.move_in, visit.move_out, Appointment::kNone, visit.stay});
  }
  add_live_loads();
  for (Link& link : day_.forbidden) renumber(link.before);
  for (Link& link : day_.settled) renumber(link.before);
  for (std::size_t job = given.jobs.size(); job < day_.jobs.size(); ++job) {
    set_aside(day_, static_cast<int>(job));
  }
  extend(options);
}

// The search scales its costs by a typical job, so each added job takes after a real one.
void DoorDay::add_live_loads() {
  const double weight = mean_weight(given_);
  if (day_.travel.places == 0) day_.set_drives({0}, 1);
  for (const Appointment& load : given_.appointments) {
    if (!load.is_live()) continue;
    const Job like =
        given_.jobs.empty() ? Job{} : given_.jobs[day_.jobs.size() % given_.jobs.size()];
    const Millis end = std::min(load.begin + like.end - like.start, kMaxMillis);
    day_.jobs.push_back({load.begin, end, weight, like.origin, like.destination});
    if (!day_.earliest.empty()) day_.earliest.push_back(load.begin);
  }
  if (!day_.needs.empty()) day_.needs.resize(day_.jobs.size());
}

void DoorDay::renumber(Source& source) const {
  const int jobs = static_cast<int>(given_.jobs.size());
  if (source >= jobs) source += static_cast<int>(day_.jobs.size()) - jobs;
}

void DoorDay::extend(SearchOptions& options) {
  const std::size_t jobs = given_.jobs.size();
  const std::size_t all = day_.jobs.size();
  for (Source& source : options.old_source) renumber(source);
  if (!options.old_source.empty()) options.old_source.resize(all, kFirst);
  if (!options.old_route.empty()) options.old_route.resize(all, SearchOptions::kNoRoute);

  Period focused{kNever, -kNever};
  for (const int job : options.focus) {
    focused = {std::min(focused.from, day_.jobs[job].start),
               std::max(focused.until, day_.jobs[job].end)};
  }
  for (std::size_t job = jobs; job < all; ++job) {
    const Millis begin = day_.jobs[job].start;
    if (focused.from <= begin && begin <= focused.until)
      options.focus.push_back(static_cast<int>(job));
  }

  const Delays given = options.delays;
  if (all == jobs || given.runs <= 0 || (given.seconds == nullptr && jobs > 0)) return;
  delays_.resize(given.runs * all);
  for (std::size_t run = 0; run < static_cast<std::size_t>(given.runs); ++run) {
    std::copy_n(given.seconds + run * jobs, jobs, delays_.data() + run * all);
  }
  options.delays.seconds = delays_.data();
}

}  // namespace yardplan::routes
