#include "yardplan/doors.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "model/door_choice.hpp"
#include "model/doors.hpp"
#include "support/require.hpp"

namespace yardplan {
namespace {

constexpr int kNoEntry = Appointment::kNone;

Millis length_of(const Job& job) { return job.end - job.start; }

// A trailer that is booked wholly within the stay of the one before it holds up no later one.
bool holds_its_door(const Appointment& visit) {
  return visit.door != kNoEntry && visit.gap + visit.stay >= 0;
}

// The door is free `after` the start of `job`.
struct Departure {
  int job;
  Millis after;
};

// For a trailer with at least one move.
Departure departure_of(const Day& day, const Appointment& visit) {
  if (visit.move_out != kNoEntry) return {visit.move_out, 0};
  return {visit.move_in, length_of(day.jobs[visit.move_in]) + visit.stay};
}

// When a live load docks if its door is free and open.
Millis soonest_docking(const Appointment& load) {
  return std::max({load.begin, load.ready, load.planned.value_or(-kNever)});
}

// The live loads that one door has had so far.
struct LiveLoads {
  Millis gone = -kNever;  // when the last one leaves, unless another trailer holds them up
  Millis taken = 0;       // for how long they hold the door in all

  Millis docking(const Appointment& load, Millis opens) const {
    return std::max({soonest_docking(load), opens, gone + load.gap});
  }
  void add(const Appointment& load, Millis opens) {
    if (!holds_its_door(load)) return;
    gone = std::min(docking(load, opens) + load.stay, kNever);
    taken = std::min(taken + load.gap + load.stay, kNever);
  }
  // The soonest start of a move in that is to dock after them.
  Millis soonest(const Day& day, const Appointment& visit) const {
    return gone == -kNever ? gone : gone + visit.gap - length_of(day.jobs[visit.move_in]);
  }
};

// For each appointment, the open hours in which it is at its door: the first that have room for its
// stay from its planned time on.
std::vector<Period> open_hours(const Day& day) {
  std::vector<Period> hours(day.appointments.size());
  std::vector<Openings> openings(day.doors.begin(), day.doors.end());
  std::vector<LiveLoads> live(day.doors.size());
  for (std::size_t turn = 0; turn < hours.size() && day.chooses_doors(); ++turn) {
    const Appointment& visit = day.appointments[turn];
    if (visit.door == kNoEntry) continue;
    const Openings& open = openings[visit.door];
    const Millis time = visit.is_live() ? live[visit.door].docking(visit, -kNever)
                                        : visit.planned.value_or(due_at_door(day, visit));
    if (!visit.has_docked()) hours[turn] = open[open.first_with_room(time, visit.stay)];
    if (visit.is_live()) live[visit.door].add(visit, hours[turn].from);
  }
  return hours;
}

}  // namespace

DoorRules door_rules(const Day& day) {
  check(day);
  if (day.appointments.empty()) return {};
  std::vector<bool> is_left_out(day.jobs.size());
  for (const Link& link : day.settled) is_left_out[link.after] = link.before == link.after;

  struct Queue {
    LiveLoads live;
    std::vector<Departure> ahead;  // each less the time that live loads took before it
  };
  std::map<int, Queue> doors;
  DoorRules rules{{},
                  std::vector<Millis>(day.jobs.size(), -kNever),
                  std::vector<Millis>(day.jobs.size(), kNever)};
  const auto clear_by = [&](Millis closes, const Departure& departure) {
    Millis& latest = rules.latest[departure.job];
    if (closes != kNever) latest = std::min(latest, closes - departure.after);
  };
  const std::vector<Period> hours = open_hours(day);
  for (std::size_t turn = 0; turn < hours.size(); ++turn) {
    const Appointment& visit = day.appointments[turn];
    const auto [opens, closes] = hours[turn];
    Queue& door = doors[visit.door];
    if (visit.is_live()) {
      door.live.add(visit, opens);
      for (std::size_t k = 0; closes != kNever && k < door.ahead.size(); ++k) {
        clear_by(closes - door.live.taken, door.ahead[k]);
      }
      continue;
    }
    const Departure departure = departure_of(day, visit);
    if (is_left_out[departure.job]) continue;
    clear_by(closes, departure);
    if (const int move_in = visit.move_in; move_in != kNoEntry) {
      if (visit.move_out != kNoEntry) {
        rules.waits.push_back({move_in, visit.move_out, visit.stay});
      }
      rules.soonest[move_in] =
          std::max(door.live.soonest(day, visit), opens - length_of(day.jobs[move_in]));
      for (const auto [job, after] : door.ahead) {
        const Millis both_moves = length_of(day.jobs[job]) + length_of(day.jobs[move_in]);
        const Millis lag = after + door.live.taken + visit.gap - both_moves;
        rules.waits.push_back({job, move_in, lag});
      }
      // It now waits for all of those, so the next trailer need only wait for it.
      if (holds_its_door(visit)) door.ahead.clear();
    }
    if (holds_its_door(visit)) {
      door.ahead.push_back({departure.job, departure.after - door.live.taken});
    }
  }
  return rules;
}

std::vector<Docking> dockings_at(const Day& day, const std::vector<Millis>& starts,
                                 const std::vector<bool>& is_done) {
  check(day);
  require(starts.size() == day.jobs.size() && is_done.size() == day.jobs.size(),
          "there must be one start for each job");
  const auto is_time = [](Millis time) { return -kNever <= time && time <= kNever; };
  require(std::all_of(starts.begin(), starts.end(), is_time), "a start is out of range");
  const std::vector<Period> hours = open_hours(day);
  std::map<int, Millis> free_from;
  std::vector<Docking> dockings;
  for (const Appointment& visit : day.appointments) {
    const int turn = static_cast<int>(dockings.size());
    Docking docking{visit.door, visit.planned.value_or(visit.begin), turn};
    Millis& free = free_from.emplace(visit.door, -kNever).first->second;
    Millis leaves = -kNever;
    if (visit.is_live()) {
      docking.time = LiveLoads{free}.docking(visit, hours[turn].from);
      leaves = std::min(docking.time + visit.stay, kNever);
    } else if (const auto [job, after] = departure_of(day, visit); is_done[job]) {
      leaves = starts[job] + after;
    } else {
      docking.door = kNoEntry;
    }
    if (visit.move_in != kNoEntry) {
      docking.time = starts[visit.move_in] + length_of(day.jobs[visit.move_in]);
    }
    if (holds_its_door(visit)) free = std::max(free, leaves);
    dockings.push_back(docking);
  }
  return dockings;
}

Doors::Doors(const Day& day) : day_(day), open_(open_hours(day)) {
  if (day.appointments.empty()) return;
  appointment_of_.assign(day.jobs.size(), kNoEntry);
  for (int turn = 0; turn < static_cast<int>(day.appointments.size()); ++turn) {
    for (const int job : {day.appointments[turn].move_in, day.appointments[turn].move_out}) {
      if (job != kNoEntry) appointment_of_[job] = turn;
    }
  }
}

bool Doors::must_leave_first(int move_out, int move_in) const {
  if (empty()) return false;
  const int first = appointment_of_[move_out];
  const int second = appointment_of_[move_in];
  if (first == kNoEntry || second <= first) return false;
  const Appointment& leaving = day_.appointments[first];
  const Appointment& coming = day_.appointments[second];
  return leaving.move_out == move_out && coming.move_in == move_in && leaving.door == coming.door &&
         holds_its_door(leaving) && coming.gap >= 0 && !coming.inferred;
}

std::vector<Link> Doors::barred_links() const {
  std::vector<Link> links;
  std::multimap<std::pair<int, Millis>, int> moves_out;  // by door and start
  for (const Appointment& visit : day_.appointments) {
    if (visit.move_in != kNoEntry) {
      const auto [first, last] = moves_out.equal_range({visit.door, day_.jobs[visit.move_in].end});
      for (auto entry = first; entry != last; ++entry) {
        if (must_leave_first(entry->second, visit.move_in)) {
          links.push_back({visit.move_in, entry->second});
        }
      }
    }
    if (visit.move_out != kNoEntry && holds_its_door(visit)) {
      moves_out.insert({{visit.door, day_.jobs[visit.move_out].start}, visit.move_out});
    }
  }
  return links;
}

std::vector<Clash> Doors::clashes(const std::vector<Millis>& starts,
                                  const std::vector<bool>& is_done, int most) const {
  struct Queue {
    LiveLoads live;
    // When each trailer leaves, less the time that live loads took before it. The last comes first.
    std::multimap<Millis, int, std::greater<>> leaving;
  };
  std::map<int, Queue> doors;
  std::vector<Clash> found;
  for (std::size_t turn = 0; turn < open_.size(); ++turn) {
    const Appointment& visit = day_.appointments[turn];
    Queue& door = doors[visit.door];
    if (visit.is_live()) {
      door.live.add(visit, open_[turn].from);
      continue;
    }
    if (const int job = visit.move_in; job != kNoEntry && is_done[job]) {
      const Millis early = door.live.soonest(day_, visit) - starts[job];
      if (early > 0) found.push_back({job, kNoEntry, early});
      const Millis latest = starts[job] + length_of(day_.jobs[job]) - visit.gap - door.live.taken;
      auto other = door.leaving.begin();
      for (int n = 0; n < most && other != door.leaving.end() && other->first > latest; ++n) {
        found.push_back({job, other->second, other->first - latest});
        ++other;
      }
    }
    const auto [job, after] = departure_of(day_, visit);
    if (is_done[job] && holds_its_door(visit)) {
      door.leaving.emplace(starts[job] + after - door.live.taken, job);
    }
  }
  return found;
}

std::vector<Clash> Doors::dockings_while_closed(const std::vector<Millis>& starts) const {
  std::vector<Clash> found;
  for (std::size_t turn = 0; turn < open_.size(); ++turn) {
    const int job = day_.appointments[turn].move_in;
    if (job == kNoEntry) continue;
    const Millis early = open_[turn].from - starts[job] - length_of(day_.jobs[job]);
    if (early > 0) found.push_back({job, kNoEntry, early});
  }
  return found;
}

}  // namespace yardplan
