#include "model/door_choice.hpp"

#include <numeric>
#include <string>
#include <utility>

#include "support/require.hpp"
#include "yardplan/doors.hpp"

namespace yardplan {
namespace {

constexpr int kNoDoor = Appointment::kNone;
constexpr int kNoMove = Appointment::kNone;

int place_of(const Day& day, int door) {
  return door == kNoDoor ? kAnywhere : day.doors[door].place;
}

Drive loaded_drive(const Day& day, int origin, int destination) {
  return day.loaded.drives ? day.loaded.to(destination)[origin] : 0;
}

// The job's length between other places.
Millis length_between(const Day& day, const Job& job, int origin, int destination) {
  const Drive own = loaded_drive(day, job.origin, job.destination);
  const Drive other = loaded_drive(day, origin, destination);
  const Millis longer = own == kNoRoute || other == kNoRoute ? 0 : Millis{other} - own;
  return std::max<Millis>(job.end - job.start + longer, 0);
}

void fill_earliest(Day& day) {
  for (std::size_t job = day.earliest.size(); job < day.jobs.size(); ++job) {
    day.earliest.push_back(day.jobs[job].start);
  }
}

// Gives the appointment's jobs the shortest lengths that they have at any door that fits.
// Returns false if none does.
bool shorten_moves(Day& day, const Appointment& visit) {
  Millis shortest_in = kNever;
  Millis shortest_out = kNever;
  bool has_door = false;
  const std::size_t choices = visit.allowed.empty() ? day.doors.size() : visit.allowed.size();
  for (std::size_t choice = 0; choice < choices; ++choice) {
    const int door = visit.allowed.empty() ? static_cast<int>(choice) : visit.allowed[choice];
    if (!fits(day, visit, door)) continue;
    has_door = true;
    if (visit.is_live()) break;
    const Job in = move_in_at(day, visit, door);
    shortest_in = std::min(shortest_in, in.end - in.start);
    if (visit.move_out == kNoMove) continue;
    const Job out = move_out_at(day, visit, door);
    shortest_out = std::min(shortest_out, out.end - out.start);
  }
  if (!has_door || visit.is_live()) return has_door;
  const Readiness readiness(day, visit);
  Job& in = day.jobs[visit.move_in];
  in.start = in.end - shortest_in;
  day.earliest[visit.move_in] = readiness.earliest(in);
  if (visit.move_out != kNoMove) {
    day.jobs[visit.move_out].end = day.jobs[visit.move_out].start + shortest_out;
  }
  return true;
}

}  // namespace

double mean_weight(const Day& day) {
  double total = 0;
  for (const Job& job : day.jobs) total += job.weight;
  return day.jobs.empty() ? 1 : total / static_cast<double>(day.jobs.size());
}

Openings::Openings(const Door& door) : periods_(1) {
  std::vector<Period> closed = door.closed;
  std::sort(closed.begin(), closed.end(), [](Period a, Period b) { return a.from < b.from; });
  for (const auto [from, until] : closed) {
    Period& last = periods_.back();
    if (from == until) continue;
    if (from <= last.from) {
      last.from = std::max(last.from, until);
    } else {
      last.until = from;
      periods_.push_back({until, kNever});
    }
  }
}

int Openings::first_with_room(Millis time, Millis stay) const {
  const auto last = periods_.end() - 1;
  const auto is_over = [&](const Period& open) { return open.until < time + stay; };
  const auto has_room = [&](const Period& open) { return open.until - open.from >= stay; };
  const auto first = std::partition_point(periods_.begin(), last, is_over);
  return static_cast<int>(std::find_if(first, last, has_room) - periods_.begin());
}

bool fits(const Day& day, const Appointment& visit, int door) {
  const std::vector<int>& allowed = visit.allowed;
  if (door == kNoDoor) return false;
  if (!allowed.empty() && !std::binary_search(allowed.begin(), allowed.end(), door)) return false;
  const int place = place_of(day, door);
  if (place == kAnywhere || day.loaded.longest != kNoRoute) return true;
  return (visit.move_in == kNoMove ||
          loaded_drive(day, day.jobs[visit.move_in].origin, place) != kNoRoute) &&
         (visit.move_out == kNoMove ||
          loaded_drive(day, place, day.jobs[visit.move_out].destination) != kNoRoute);
}

Job move_in_at(const Day& day, const Appointment& visit, int door) {
  Job job = day.jobs[visit.move_in];
  if (const int place = place_of(day, door); place != kAnywhere) {
    job.start = job.end - length_between(day, job, job.origin, place);
    job.destination = place;
  }
  return job;
}

Job move_out_at(const Day& day, const Appointment& visit, int door) {
  Job job = day.jobs[visit.move_out];
  if (const int place = place_of(day, door); place != kAnywhere) {
    job.end = job.start + length_between(day, job, place, job.destination);
    job.origin = place;
  }
  return job;
}

Readiness::Readiness(const Day& day, const Appointment& visit) {
  const Millis start = day.jobs[visit.move_in].start;
  const Millis earliest = day.earliest.empty() ? start : day.earliest[visit.move_in];
  early = visit.early.value_or(earliest < start ? kNever : 0);
  ready = earliest > start - early ? std::max(visit.ready, earliest) : visit.ready;
}

Day with_doors_to_spare(Day day) {
  if (!day.chooses_doors()) return day;
  fill_earliest(day);
  std::vector<Appointment> apart;
  for (std::size_t position = 0; position < day.appointments.size(); ++position) {
    const Appointment& visit = day.appointments[position];
    if (!visit.has_docked() && !shorten_moves(day, visit)) {
      throw std::invalid_argument("no door fits appointment " + std::to_string(position));
    }
    if (!visit.is_live()) apart.push_back({visit.move_in, visit.move_out, kNoDoor, visit.stay});
  }
  day.appointments = std::move(apart);
  day.doors.resize(1);  // it stays a day of chosen doors, whose jobs may be due before the horizon
  day.doors[0] = {};
  day.loaded = {};
  day.set_drives({0}, 1);
  for (Job& job : day.jobs) job.origin = job.destination = 0;
  for (Spotter& spotter : day.spotters) spotter.place = kAnywhere;
  return day;
}

Day at_doors(Day day, const std::vector<Docking>& dockings) {
  check(day);
  require(day.chooses_doors(), "the day has no doors to choose from");
  require(dockings.size() == day.appointments.size(), "each appointment needs its docking");
  fill_earliest(day);
  for (std::size_t position = 0; position < dockings.size(); ++position) {
    Appointment& visit = day.appointments[position];
    const int door = dockings[position].door;
    require(door == kNoDoor || is_below(door, day.doors.size()), "a docking has an unknown door");
    if (visit.move_in != kNoMove) {
      const Readiness readiness(day, visit);
      day.jobs[visit.move_in] = move_in_at(day, visit, door);
      day.earliest[visit.move_in] = readiness.earliest(day.jobs[visit.move_in]);
      visit.ready = readiness.ready;
      visit.early = readiness.early;
    }
    if (visit.move_out != kNoMove) day.jobs[visit.move_out] = move_out_at(day, visit, door);
    visit.booked = booked_door(visit);
    visit.door = door;
    visit.planned = dockings[position].time;
  }
  std::vector<int> order(dockings.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return dockings[a].turn < dockings[b].turn; });
  std::vector<Appointment> in_turn;
  for (const int position : order) in_turn.push_back(std::move(day.appointments[position]));
  day.appointments = std::move(in_turn);
  return day;
}

}  // namespace yardplan
