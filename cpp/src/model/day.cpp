#include "yardplan/day.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "support/require.hpp"

namespace yardplan {
namespace {

// An entry of one of the day's lists. Its name is put into words only if it is at fault.
struct Entry {
  const char* kind;
  std::size_t position;

  void require(bool condition, const char* fault) const {
    if (!condition) refuse(fault);
  }
  [[noreturn]] void refuse(const char* fault) const {
    throw std::invalid_argument(std::string(kind) + " " + std::to_string(position) + " " + fault);
  }
};

bool is_time(Millis time) { return -kMaxMillis <= time && time <= kMaxMillis; }

void check_jobs(const Day& day) {
  const std::size_t count = day.jobs.size();
  const std::size_t places = day.travel.places;
  require(day.earliest.empty() || day.earliest.size() == count,
          "earliest must be empty, or have an entry for each job");
  require(day.needs.empty() || day.needs.size() == count,
          "needs must be empty, or have an entry for each job");
  for (std::size_t position = 0; position < count; ++position) {
    const Job& job = day.jobs[position];
    const Entry entry{"job", position};
    entry.require(is_time(job.start) && is_time(job.end), "has a time that is out of range");
    // A move to a far door may be due before the horizon, and is then late.
    entry.require(day.horizon_start <= job.start || day.chooses_doors(),
                  "starts before the horizon's start");
    entry.require(job.start <= job.end, "ends before it starts");
    entry.require(job.weight >= 1e-100 && job.weight <= 1e100,
                  "has a weight that is not between 1e-100 and 1e100");
    entry.require(is_below(job.origin, places) && is_below(job.destination, places),
                  "has a place that is not in the table of drives");
    entry.require(day.earliest.empty() || is_time(day.earliest[position]),
                  "has an earliest start that is out of range");
  }
}

void check_spotters(const Day& day) {
  for (std::size_t position = 0; position < day.spotters.size(); ++position) {
    const Spotter& spotter = day.spotters[position];
    const Entry entry{"spotter", position};
    entry.require(is_time(spotter.available), "becomes available at a time that is out of range");
    entry.require(spotter.place == kAnywhere || is_below(spotter.place, day.travel.places),
                  "has a place that is not in the table of drives");
    entry.require(spotter.until == kNever || is_time(spotter.until),
                  "has an end of shift that is out of range");
    for (const Break& pause : spotter.breaks) {
      entry.require(is_time(pause.earliest) && is_time(pause.latest),
                    "has a break at a time that is out of range");
      entry.require(pause.earliest <= pause.latest,
                    "has a break whose latest start is before its earliest");
      entry.require(pause.duration >= 0 && is_time(pause.duration),
                    "has a break of a length that is negative or out of range");
    }
  }
}

void check_links(const char* kind, const std::vector<Link>& links, std::size_t sources,
                 std::size_t jobs) {
  for (std::size_t position = 0; position < links.size(); ++position) {
    const Link& link = links[position];
    Entry{kind, position}.require(is_below(link.before, sources) && is_below(link.after, jobs),
                                  "names an unknown job");
  }
}

void check_waits(const char* kind, const std::vector<Wait>& waits, std::size_t jobs) {
  for (std::size_t position = 0; position < waits.size(); ++position) {
    const Wait& wait = waits[position];
    const Entry entry{kind, position};
    entry.require(is_below(wait.before, jobs) && is_below(wait.after, jobs),
                  "names an unknown job");
    entry.require(is_time(wait.lag), "has a lag that is out of range");
    const Entry job{"job", static_cast<std::size_t>(wait.after)};
    job.require(wait.before != wait.after, "waits for itself");
  }
}

void check_appointments(const Day& day) {
  std::vector<bool> is_used(day.appointments.empty() ? 0 : day.jobs.size());
  for (std::size_t position = 0; position < day.appointments.size(); ++position) {
    const Appointment& visit = day.appointments[position];
    const Entry entry{"appointment", position};
    for (const int job : {visit.move_in, visit.move_out}) {
      if (job == Appointment::kNone) continue;
      entry.require(is_below(job, day.jobs.size()), "names an unknown job");
      entry.require(!is_used[job], "uses a job that is used already");
      is_used[job] = true;
    }
    entry.require(visit.stay >= 0, "has a negative stay");
    entry.require(is_time(visit.stay) && is_time(visit.gap) && is_time(visit.begin),
                  "has a time that is out of range");
  }
}

void check_doors(const Day& day) {
  require(!day.loaded.drives || day.loaded.places == day.travel.places,
          "the loaded drives must be between the same places as the empty ones");
  for (std::size_t position = 0; position < day.doors.size(); ++position) {
    const Door& door = day.doors[position];
    const Entry entry{"door", position};
    entry.require(door.place == kAnywhere || is_below(door.place, day.travel.places),
                  "has a place that is not in the table of drives");
    for (const auto [from, until] : door.closed) {
      entry.require(is_time(from) && is_time(until), "is closed at a time that is out of range");
      entry.require(from <= until, "opens again before it closes");
    }
  }
}

void check_choices(const Day& day) {
  const auto is_door = [&](int door) { return is_below(door, day.doors.size()); };
  for (std::size_t position = 0; position < day.appointments.size(); ++position) {
    const Appointment& visit = day.appointments[position];
    const Entry entry{"appointment", position};
    for (const int door : {visit.door, visit.booked.value_or(visit.door)}) {
      entry.require(door == Appointment::kNone || is_door(door), "names an unknown door");
    }
    const std::vector<int>& allowed = visit.allowed;
    entry.require(std::is_sorted(allowed.begin(), allowed.end()), "has its doors out of order");
    entry.require(allowed.empty() || (is_door(allowed.front()) && is_door(allowed.back())),
                  "names an unknown door");
    entry.require(visit.gap >= 0 && !visit.inferred,
                  "has a negative gap or is inferred, so doors cannot be chosen");
    for (const Millis time : {visit.planned.value_or(0), visit.ready, visit.early.value_or(0)}) {
      entry.require(-kNever <= time && time <= kNever, "has a time that is out of range");
    }
    entry.require(visit.early.value_or(0) >= 0, "may start early by a negative time");
  }
}

DriveTable tabulated(const std::vector<double>& seconds, int places,
                     std::shared_ptr<const std::vector<Drive>>& owner) {
  const auto side = static_cast<std::size_t>(places);
  require(places >= 0 && seconds.size() == side * side,
          "the drives must be a square matrix, with a row for each place");
  auto storage = std::make_shared<std::vector<Drive>>(side * (side + 1));
  const Tabulation tabulation = tabulate_drives(seconds.data(), places, storage->data());
  if (!tabulation.valid) {
    const auto is_faulty = [](double drive) { return !(drive >= 0); };
    const auto at = std::find_if(seconds.begin(), seconds.end(), is_faulty) - seconds.begin();
    throw std::invalid_argument("the drive from place " + std::to_string(at / places) +
                                " to place " + std::to_string(at % places) +
                                " is negative or is not a number");
  }
  owner = std::move(storage);
  return tabulation.table;
}

void check_pins(const Day& day) {
  const std::size_t fleet = day.spotters.size() + day.interchangeable;
  for (std::size_t position = 0; position < day.pins.size(); ++position) {
    const Pin& pin = day.pins[position];
    Entry{"pin", position}.require(is_below(pin.job, day.jobs.size()), "names an unknown job");
    const Entry job{"job", static_cast<std::size_t>(pin.job)};
    job.require(is_below(pin.spotter, fleet), "is pinned to an unknown spotter");
  }
}

}  // namespace

void Day::set_drives(const std::vector<double>& seconds, int places) {
  travel = tabulated(seconds, places, own_drives);
}

void Day::set_loaded_drives(const std::vector<double>& seconds) {
  loaded = tabulated(seconds, travel.places, own_loaded_drives);
}

void check(const Day& day) {
  const std::size_t jobs = day.jobs.size();
  const std::size_t sources = jobs + day.spotters.size();
  require(sources < (1 << 30), "there are too many jobs and spotters");
  require(day.travel.places >= 0 && day.interchangeable >= 0, "a count is negative");
  require(day.travel.places == 0 || day.travel.drives != nullptr, "the table of drives is missing");
  require(is_time(day.horizon_start), "the horizon's start is out of range");
  check_jobs(day);
  check_spotters(day);
  check_links("forbidden link", day.forbidden, sources, jobs);
  check_links("settled link", day.settled, sources, jobs);
  check_links("pair", day.together, jobs, jobs);
  check_waits("wait", day.waits, jobs);
  check_waits("inferred wait", day.inferred_waits, jobs);
  check_appointments(day);
  check_pins(day);
  if (!day.chooses_doors()) return;
  check_doors(day);
  check_choices(day);
}

}  // namespace yardplan
