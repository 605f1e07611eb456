#include "solve/relaxed_day.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <set>

#include "model/doors.hpp"
#include "routes/set_aside.hpp"
#include "solve/figures.hpp"

namespace yardplan::solving {
namespace {

// An end of shift comes a millisecond late and has this weight. Its link then reaches any floor
// that a real link can, and its cost is far below the tolerance of any real one.
constexpr double kWeightless = 1e-40;
constexpr double kLightestJob = 1e-20;
constexpr double kHighestRealFloor = 1e30;
constexpr std::size_t kMostRests = 64;
constexpr int kAbsent = -1;

Millis last_end(const Day& day) {
  Millis last = day.horizon_start;
  for (const Job& job : day.jobs) last = std::max(last, job.end);
  return last;
}

// The times by which routes must be over, one for each such route.
std::vector<Millis> route_ends(const Day& whole, Millis last, Objective objective) {
  std::vector<Millis> ends;
  bool has_head_start = false;
  for (const Spotter& spotter : whole.spotters) {
    if (spotter.until < last) ends.push_back(spotter.until);
    has_head_start |= spotter.available < whole.horizon_start;
  }
  // The route search may leave an interchangeable spotter idle, which the exact engines never do.
  // It gains by that only in this case, in which an end stands in for that spotter's job.
  if (has_head_start && objective == Objective::max_sum) {
    ends.insert(ends.end(), whole.interchangeable, last);
  }
  return ends;
}

// Whether the added jobs would be in range, and too light to matter.
bool has_room_for_ends(const Day& day, double floor) {
  const auto is_heavy = [](const Job& job) { return job.weight >= kLightestJob; };
  return !day.jobs.empty() && std::all_of(day.jobs.begin(), day.jobs.end(), is_heavy) &&
         floor <= kHighestRealFloor && last_end(day) + 3 <= kMaxMillis;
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

// Each time that one spotter's breaks can take out of a link, ascending; empty if there are many.
std::vector<Millis> possible_rests(const Day& day) {
  std::set<Millis> rests{0};
  for (const Spotter& spotter : day.spotters) {
    std::set<Millis> own{0};
    for (const Break& pause : spotter.breaks) {
      for (const Millis rest : std::set(own)) own.insert(rest + pause.duration);
      rests.insert(own.begin(), own.end());
      if (rests.size() > kMostRests) return {};
    }
  }
  return {rests.begin(), rests.end()};
}

}  // namespace

RelaxedDay::RelaxedDay(const Day& whole, const SolveOptions& options)
    : whole_(whole), whole_options_(options), options_(options) {
  day_.travel = whole.travel;
  day_.horizon_start = whole.horizon_start;
  day_.may_leave_out = whole.may_leave_out;
  add_jobs();
  add_spotters();
  add_ends_of_shifts();
  add_links();
  if (options.own_cost.of) relax_own_cost();
  if (options.delays.runs > 0) pad_delays();
}

void RelaxedDay::add_jobs() {
  std::vector<bool> is_aside(whole_.jobs.size());
  for (const Link& link : whole_.settled) is_aside[link.after] = routes::sets_aside(link);
  for (int job = 0; job < static_cast<int>(whole_.jobs.size()); ++job) {
    if (is_aside[job]) continue;
    jobs_.push_back(job);
    day_.jobs.push_back(whole_.jobs[job]);
  }
}

// Under an own cost it may pay to leave an interchangeable spotter idle, as the search can. Such
// spotters then become named ones, free from so long ago that their first links reach the floor.
void RelaxedDay::add_spotters() {
  for (const Spotter& spotter : whole_.spotters) {
    day_.spotters.push_back({spotter.available, spotter.place});
  }
  day_.interchangeable = whole_.interchangeable;
  if (!options_.own_cost.of || day_.interchangeable == 0) return;
  double heaviest = 1;
  for (const Job& job : day_.jobs) heaviest = std::max(heaviest, job.weight);
  if (options_.floor * heaviest > kMaxSeconds + static_cast<double>(day_.horizon_start) / 1000) {
    gives_bound_ = false;
    return;
  }
  const std::size_t useful = std::min<std::size_t>(day_.interchangeable, jobs_.size());
  day_.spotters.insert(day_.spotters.end(), useful, {-kMaxMillis, kAnywhere});
  day_.interchangeable = 0;
}

// Ends of shifts must not be left out. Jobs of settled links never are, so each then gets a twin.
void RelaxedDay::add_ends_of_shifts() {
  const Millis last = last_end(day_);
  const std::vector<Millis> ends = route_ends(whole_, last, options_.objective);
  if (ends.empty() || !has_room_for_ends(day_, options_.floor)) return;
  const int place = add_nearby_place(day_);
  for (const Millis end : ends) {
    const Millis start = std::max(end + 1, day_.horizon_start);
    day_.jobs.push_back({start, last + 2, kWeightless, place, place});
  }
  for (std::size_t end = 0; day_.may_leave_out && end < ends.size(); ++end) {
    day_.settled.push_back(
        {static_cast<int>(jobs_.size() + end), static_cast<int>(day_.jobs.size())});
    day_.jobs.push_back({last + 3, last + 3, kWeightless, place, place});
  }
}

void RelaxedDay::add_links() {
  std::vector<Source> position(whole_.jobs.size() + whole_.spotters.size(), kAbsent);
  for (std::size_t job = 0; job < jobs_.size(); ++job) position[jobs_[job]] = static_cast<int>(job);
  std::iota(position.end() - whole_.spotters.size(), position.end(),
            static_cast<int>(day_.jobs.size()));
  const auto carry = [&](const std::vector<Link>& links, std::vector<Link>& carried) {
    for (const auto [before, after] : links) {
      if (position[before] == kAbsent || position[after] == kAbsent) continue;
      carried.push_back({position[before], position[after]});
    }
  };
  carry(whole_.settled, day_.settled);
  carry(whole_.forbidden, day_.forbidden);
  carry(Doors(whole_).barred_links(), day_.forbidden);
}

// A link costs the least that it can with any breaks in it.
void RelaxedDay::relax_own_cost() {
  const OwnCost given = whole_options_.own_cost;
  const std::vector<Millis> rests =
      given.reads_buffer ? possible_rests(whole_) : std::vector<Millis>{0};
  gives_bound_ &= !rests.empty();
  whole_options_.own_cost.of = [given, rests](int before, int after, double buffer) {
    double least = rests.empty() ? 0 : std::numeric_limits<double>::infinity();
    const Millis whole_buffer = std::llround(buffer * 1000);
    for (const Millis rest : rests) {
      if (rest > whole_buffer) break;
      least =
          std::min(least, given.of(before, after, static_cast<double>(whole_buffer - rest) / 1000));
    }
    return least;
  };
  options_.own_cost.of = [this](int before, int after, double buffer) {
    if (after >= static_cast<int>(jobs_.size())) return 0.0;
    return whole_options_.own_cost.of(jobs_[before], jobs_[after], buffer);
  };
}

// An end of shift is delayed so much that no link passes lateness on to it.
void RelaxedDay::pad_delays() {
  const Delays given = whole_options_.delays;
  delays_.assign(given.runs * day_.jobs.size(), kMaxSeconds);
  for (std::size_t run = 0; run < static_cast<std::size_t>(given.runs); ++run) {
    for (std::size_t job = 0; job < jobs_.size(); ++job) {
      delays_[run * day_.jobs.size() + job] = given.seconds[run * whole_.jobs.size() + jobs_[job]];
    }
  }
  options_.delays.seconds = delays_.data();
}

Solution RelaxedDay::whole_plan(const std::vector<Source>& sources) const {
  const int jobs = static_cast<int>(day_.jobs.size());
  const auto whole_source = [&](Source source) {
    if (source == kFirst || source - jobs >= static_cast<int>(whole_.spotters.size()))
      return kFirst;
    return source < jobs ? jobs_[source] : static_cast<int>(whole_.jobs.size()) + source - jobs;
  };
  std::vector<Source> whole(whole_.jobs.size());
  std::iota(whole.begin(), whole.end(), 0);
  for (std::size_t job = 0; job < jobs_.size(); ++job)
    whole[jobs_[job]] = whole_source(sources[job]);
  return solution_of(whole_, whole, whole_options_);
}

}  // namespace yardplan::solving
