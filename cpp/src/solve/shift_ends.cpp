// Each end of a shift becomes a job that weighs next to nothing, needs no drive, and lasts until
// all other jobs have begun. Some route must then end with it.
#include "solve/shift_ends.hpp"

#include <algorithm>
#include <memory>

#include "solve/exact_plan.hpp"
#include "solve/obstacles.hpp"

namespace yardplan::solving {
namespace {

// With a millisecond of buffer, a job of this weight is rated above any job of the next weight.
constexpr double kWeightless = 1e-100;
constexpr double kLightestJob = 1e-80;

Millis last_end(const Day& day) {
  Millis last = day.horizon_start;
  for (const Job& job : day.jobs) last = std::max(last, job.end);
  return last;
}

// The times by which routes must be over, one for each such route.
std::vector<Millis> route_ends(const Day& day, Objective objective) {
  const Millis last = last_end(day);
  std::vector<Millis> ends;
  bool has_head_start = false;
  for (const Spotter& spotter : day.spotters) {
    if (spotter.until < last) ends.push_back(spotter.until);
    has_head_start |= spotter.available < day.horizon_start;
  }
  // The route search may leave an interchangeable spotter idle, which the exact engines never do.
  // It gains by that only in this case, in which an end stands in for that spotter's job.
  if (has_head_start && objective == Objective::max_sum) {
    ends.insert(ends.end(), day.interchangeable, last);
  }
  return ends;
}

// Whether the added jobs would be in range, and too light to matter.
bool has_room_for_ends(const Day& day, double floor) {
  const auto is_heavy = [](const Job& job) { return job.weight >= kLightestJob; };
  return std::all_of(day.jobs.begin(), day.jobs.end(), is_heavy) &&
         floor <= rating(1, kWeightless) && last_end(day) + 3 <= kMaxMillis;
}

// Adds a place that is no drive away from any other, and returns its number.
int add_nearby_place(Day& day) {
  const DriveTable old = day.travel;
  const std::size_t places = old.places + 1;
  const auto drives = std::make_shared<std::vector<Drive>>(places * (places + 1));
  for (int to = 0; to < old.places; ++to) {
    std::copy_n(old.to(to), old.places, drives->data() + to * (places + 1));
  }
  day.travel = {drives->data(), old.places + 1, old.longest};
  day.own_drives = drives;
  return old.places;
}

Day with_ends_as_jobs(const Day& day, const std::vector<Millis>& ends) {
  const int jobs = static_cast<int>(day.jobs.size());
  const int added = 2 * static_cast<int>(ends.size());
  Day extended = day;
  extended.earliest.clear();
  extended.needs.clear();
  for (auto* links : {&extended.forbidden, &extended.settled}) {
    for (Link& link : *links) link.before += link.before >= jobs ? added : 0;
  }
  const int place = add_nearby_place(extended);
  const Millis over = last_end(day) + 2;
  for (const Millis end : ends) {
    // A millisecond after the shift, so that a job that ends with the shift leaves a buffer.
    const Millis start = std::max(end + 1, day.horizon_start);
    const int position = static_cast<int>(extended.jobs.size());
    extended.jobs.push_back({start, over, kWeightless, place, place});
    // A settled link to a twin keeps it from being left out.
    extended.jobs.push_back({over + 1, over + 1, kWeightless, place, place});
    extended.settled.push_back({position, position + 1});
  }
  return extended;
}

// The added jobs are delayed so much that no link passes lateness on to them.
std::vector<double> padded(Delays delays, std::size_t jobs, std::size_t all_jobs) {
  std::vector<double> seconds(delays.runs * all_jobs, kMaxSeconds);
  for (std::size_t run = 0; run < static_cast<std::size_t>(delays.runs); ++run) {
    std::copy_n(delays.seconds + run * jobs, jobs, seconds.data() + run * all_jobs);
  }
  return seconds;
}

}  // namespace

std::vector<Source> sources_within_shifts(const Day& day, const SolveOptions& options,
                                          Progress& progress) {
  const std::vector<Millis> ends = route_ends(day, options.objective);
  if (ends.empty() || !has_room_for_ends(day, options.floor)) {
    return exact_sources(day, options, progress);
  }
  const Day extended = with_ends_as_jobs(day, ends);
  const int jobs = static_cast<int>(day.jobs.size());
  const int added = static_cast<int>(extended.jobs.size()) - jobs;
  const std::vector<double> delays = padded(options.delays, jobs, jobs + added);
  SolveOptions for_extended = options;
  for_extended.delays.seconds = delays.data();

  std::vector<Source> sources;
  try {
    sources = exact_sources(extended, for_extended, progress);
  } catch (NoPlan& failure) {
    if (failure.missing_spotters == 0) throw;
    std::vector<int>& named = failure.jobs;
    const auto is_added = [&](int job) { return job >= jobs; };
    named.erase(std::remove_if(named.begin(), named.end(), is_added), named.end());
    throw too_few_spotters(failure.missing_spotters, named);
  }
  sources.resize(jobs);
  for (Source& source : sources) source -= source >= jobs ? added : 0;
  return sources;
}

}  // namespace yardplan::solving
