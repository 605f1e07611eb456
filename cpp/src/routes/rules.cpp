#include "routes/rules.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <queue>
#include <stdexcept>
#include <string>

namespace yardplan::routes {
namespace {

constexpr int kMostClashesOfAJob = 64;  // so that a door with countless bookings takes linear time

// The day's own waits and those of its doors, less any for a job that is set aside.
std::vector<Wait> binding_waits(const Day& day, const std::vector<Wait>& of_doors) {
  std::vector<bool> is_set_aside(day.jobs.size());
  for (const Link& link : day.settled) is_set_aside[link.after] = link.before == link.after;
  std::vector<Wait> waits;
  for (const auto* list : {&day.waits, &of_doors, &day.inferred_waits}) {
    std::copy_if(list->begin(), list->end(), std::back_inserter(waits),
                 [&](const Wait& wait) { return !is_set_aside[wait.before]; });
  }
  return waits;
}

// The waits, listed under the job at their end `owner`, as arcs to the job at their end `other`.
ListsByJob<WaitArc> wait_arcs(const Day& day, const std::vector<Wait>& waits, int Wait::* owner,
                              int Wait::* other) {
  std::vector<std::pair<int, WaitArc>> arcs;
  for (const Wait& wait : waits) {
    const Job& before = day.jobs[wait.before];
    arcs.push_back({wait.*owner, {wait.*other, before.end - before.start + wait.lag}});
  }
  return {static_cast<int>(day.jobs.size()), arcs};
}

ListsByJob<Source> forbidden_sources(const Day& day) {
  std::vector<std::pair<int, Source>> links;
  for (const Link& link : day.forbidden) links.emplace_back(link.after, link.before);
  std::sort(links.begin(), links.end());
  return {static_cast<int>(day.jobs.size()), links};
}

}  // namespace

std::vector<Link> pairs_that_go_together(const Day& day) {
  std::vector<Link> pairs = day.together;
  for (const Appointment& visit : day.appointments) {
    if (visit.move_in == kNone || visit.move_out == kNone) continue;
    pairs.push_back({visit.move_in, visit.move_out});
  }
  return pairs;
}

bool has_circle_of_waits(const Day& day) {
  return Rules(day, 0, door_rules(day)).order_waits() != kNone;
}

Rules::Rules(const Day& day, int routes) : Rules(day, routes, door_rules(day)) {
  if (const int stuck = order_waits(); stuck != kNone) {
    throw std::invalid_argument("job " + std::to_string(stuck) + " waits for a circle of waits");
  }
}

Rules::Rules(const Day& day, int routes, DoorRules of_doors)
    : day_(day),
      jobs_(static_cast<int>(day.jobs.size())),
      until_(std::max(routes, named()), kNever),
      doors_(day),
      together_(pairs_that_go_together(day)),
      waits_(binding_waits(day, of_doors.waits)),
      waits_of_(wait_arcs(day, waits_, &Wait::after, &Wait::before)),
      waiting_for_(wait_arcs(day, waits_, &Wait::before, &Wait::after)),
      forbidden_(forbidden_sources(day)),
      pin_(jobs_, kNone) {
  add_stops(of_doors);
  add_restrictions();
}

void Rules::add_stops(const DoorRules& of_doors) {
  const DriveTable& travel = day_.travel;
  stops_.reserve(jobs_ + routes());
  for (int position = 0; position < jobs_; ++position) {
    const Job& job = day_.jobs[position];
    const Millis earliest = day_.earliest.empty() ? job.start : day_.earliest[position];
    Stop& stop = stops_.emplace_back(Stop{job.start, job.end - job.start, earliest, job.weight,
                                          travel.to(job.origin), job.destination});
    if (day_.appointments.empty()) continue;
    stop.earliest = std::max(earliest, of_doors.soonest[position]);
    stop.latest = of_doors.latest[position];
  }
  for (int route = 0; route < routes(); ++route) {
    const Spotter state = day_.state_after(source(head(route)));
    stops_.push_back(
        {state.available, 0, state.available, 0, nullptr, travel.entry_for(state.place)});
  }
  for (const Link& link : day_.settled) stops_[link.after].forced = link.before;
  for (int route = 0; route < named(); ++route) {
    const Spotter& spotter = day_.spotters[route];
    until_[route] = spotter.until;
    if (spotter.until != kNever || !spotter.breaks.empty()) routes_are_alike_ = false;
  }
}

void Rules::add_restrictions() {
  for (const Pin& pin : day_.pins) {
    if (pin_[pin.job] != kNone && pin_[pin.job] != pin.spotter) {
      throw std::invalid_argument("job " + std::to_string(pin.job) + " is pinned to two spotters");
    }
    pin_[pin.job] = pin.spotter;
  }

  std::map<int, int> bit_of_skill;
  for (const auto& needs : day_.needs) {
    for (const int skill : needs)
      bit_of_skill.emplace(skill, static_cast<int>(bit_of_skill.size()));
  }
  skill_words_ = static_cast<int>(bit_of_skill.size() + 63) / 64;
  skills_.resize(stops_.size() * skill_words_);
  const auto mark = [&](std::size_t stop, const std::vector<int>& skills) {
    for (const int skill : skills) {
      const auto bit = bit_of_skill.find(skill);
      if (bit == bit_of_skill.end()) continue;
      skills_[stop * skill_words_ + bit->second / 64] |= std::uint64_t{1} << bit->second % 64;
    }
  };
  for (std::size_t job = 0; job < day_.needs.size(); ++job) mark(job, day_.needs[job]);
  for (int route = 0; route < named(); ++route) mark(head(route), day_.spotters[route].skills);

  is_restricted_ = skill_words_ > 0 || !day_.pins.empty();
  if (is_restricted_) routes_are_alike_ = false;
}

void Rules::set_job(int job, const Job& moved, Period starts) {
  Stop& stop = stops_[job];
  const Millis longer = moved.end - moved.start - stop.length;
  stop.due = moved.start;
  stop.length += longer;
  stop.earliest = starts.from;
  stop.latest = starts.until;
  stop.drives = day_.travel.to(moved.origin);
  stop.exit = moved.destination;
  if (longer == 0) return;
  for (WaitArc& later : waiting_for_.own(job)) {
    const auto mirrors = [&](WaitArc arc) { return arc.job == job && arc.gap == later.gap; };
    const auto waits = waits_of_.own(later.job);
    std::find_if(waits.begin(), waits.end(), mirrors)->gap += longer;
    later.gap += longer;
  }
}

int Rules::order_waits() {
  wait_order_.clear();
  using Entry = std::pair<Millis, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> ready;
  std::vector<int> unmet(jobs_);
  std::vector<Millis> soonest(jobs_);
  for (int job = 0; job < jobs_; ++job) {
    soonest[job] = stops_[job].earliest;
    unmet[job] = waits_of(job).size();
    if (unmet[job] == 0) ready.emplace(soonest[job], job);
  }
  while (!ready.empty()) {
    const int job = ready.top().second;
    ready.pop();
    wait_order_.push_back(job);
    for (const auto [later, gap] : waiting_for(job)) {
      soonest[later] = std::max(soonest[later], std::min(soonest[job] + gap, kNever));
      if (--unmet[later] == 0) ready.emplace(soonest[later], later);
    }
  }
  const auto stuck = std::find_if(unmet.begin(), unmet.end(), [](int waits) { return waits > 0; });
  return stuck == unmet.end() ? kNone : static_cast<int>(stuck - unmet.begin());
}

std::vector<Clash> Rules::clashes_at_own_times() const {
  std::vector<Millis> starts(jobs_);
  std::vector<bool> is_done(jobs_);
  std::vector<Clash> found;
  for (int job = 0; job < jobs_; ++job) {
    starts[job] = stops_[job].due;
    is_done[job] = !is_set_aside(job);
    for (const auto [before, gap] : waits_of(job)) {
      const Millis missing = stops_[before].due + gap - starts[job];
      if (missing > 0 && is_done[job]) found.push_back({job, before, missing});
    }
  }
  for (const Clash& clash : doors_.clashes(starts, is_done, kMostClashesOfAJob)) {
    if (!waits_for(clash.job, clash.other)) found.push_back(clash);
  }
  return found;
}

bool Rules::waits_for(int job, int other) const {
  const auto arcs = waits_of(job);
  return std::any_of(arcs.begin(), arcs.end(), [&](WaitArc arc) { return arc.job == other; });
}

bool Rules::lists(int before, int job) const {
  const auto sources = forbidden_[job];
  return std::binary_search(sources.begin(), sources.end(), before);
}

bool Rules::qualifies(int route, int job) const {
  if (pin_[job] != kNone && pin_[job] != route) return false;
  const std::uint64_t* needed = skills_.data() + static_cast<std::size_t>(job) * skill_words_;
  const std::uint64_t* held = skills_.data() + static_cast<std::size_t>(head(route)) * skill_words_;
  for (int word = 0; word < skill_words_; ++word) {
    if (needed[word] & ~held[word]) return false;
  }
  return true;
}

}  // namespace yardplan::routes
