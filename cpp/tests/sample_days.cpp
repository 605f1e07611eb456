#include "sample_days.hpp"

#include <algorithm>
#include <limits>

#include "yardplan/matcher.hpp"

namespace yardplan::testing {
namespace {

constexpr Millis kMinute = 60'000;

void add_spotters(Day& day, Random& random, int count) {
  for (int spotter = 0; spotter < count; ++spotter) {
    const Millis available = day.horizon_start + 1000 * random.below(300);
    day.spotters.push_back({available, random.below(day.travel.places + 1) + kAnywhere});
  }
}

void add_forbidden_links(Day& day, Random& random) {
  const int jobs = static_cast<int>(day.jobs.size());
  const int sources = jobs + static_cast<int>(day.spotters.size());
  for (int link = 0; link < jobs * jobs / 5; ++link) {
    day.forbidden.push_back({random.below(sources), random.below(jobs)});
  }
}

// No two share a job, as they are drawn from disjoint pairs.
void add_settled_links(Day& day, Random& random) {
  for (int job = 1; job < static_cast<int>(day.jobs.size()); job += 2) {
    if (day.jobs[job - 1].end < day.jobs[job].start && random.one_in(2)) {
      day.settled.push_back({job - 1, job});
    }
  }
}

Spotter random_driver(Random& random, const Day& day, int minutes) {
  Spotter spotter{day.horizon_start + kMinute * (random.below(4) - 2),
                  random.below(day.travel.places + 1) + kAnywhere};
  const Millis middle = day.horizon_start + kMinute * (2 + random.below(minutes));
  if (random.one_in(2))
    spotter.breaks.push_back({middle, middle + kMinute * random.below(9), kMinute});
  if (random.one_in(2)) spotter.until = middle + kMinute * (1 + random.below(minutes));
  if (!random.one_in(3)) spotter.skills = {7};
  return spotter;
}

void add_job_rules(Day& day, Random& random, int spotters) {
  const int jobs = static_cast<int>(day.jobs.size());
  if (random.one_in(3)) {
    for (const Job& job : day.jobs) {
      const int minutes = random.one_in(4 * jobs) ? 1 : -random.below(4);
      day.earliest.push_back(job.start + kMinute * minutes);
    }
  }
  if (random.one_in(3)) {
    day.needs.resize(jobs);
    for (auto& needs : day.needs) needs.resize(random.one_in(4), 7);
  }
  if (random.one_in(3)) day.pins.push_back({random.below(jobs), random.below(spotters)});
  const int first = random.below(jobs);
  const int second = random.below(jobs);
  if (first == second) return;
  if (random.one_in(3)) day.waits.push_back({first, second, -kMinute * random.below(3 * jobs)});
  if (random.one_in(4)) day.together.push_back({first, second});
  if (random.one_in(4)) day.forbidden.push_back({first, second});
}

// A day without jobs. One pair of places in `lacking_one_in` has no route, or none if that is 0.
template <class RandomDrive>
Day day_of_drives(Random& random, int places, int lacking_one_in, RandomDrive random_drive) {
  std::vector<double> drives(places * places);
  for (double& drive : drives) {
    const bool lacking = lacking_one_in > 0 && random.one_in(lacking_one_in);
    drive = lacking ? std::numeric_limits<double>::infinity() : random_drive() / 1000.0;
  }
  Day day;
  day.set_drives(drives, places);
  return day;
}

}  // namespace

Day worked_example() {
  Day day;
  day.set_drives({0, 1, 3, 2, 1, 0, 1, 1, 3, 1, 0, 4, 2, 1, 3, 0}, 4);
  day.jobs = {{3000, 5000, 1, 0, 0},
              {6000, 8000, 2, 1, 1},
              {9000, 15000, 1, 2, 2},
              {11000, 14000, 3, 3, 3}};
  day.interchangeable = 2;
  return day;
}

Day random_jobs(Random& random, int jobs) {
  const int tick = random.one_in(2) ? 60'000 : 1;  // milliseconds
  const auto duration = [&](int seconds) { return random.below(seconds * 1000) / tick * tick; };
  const int places = 1 + random.below(40);
  const bool lacks_routes = random.one_in(3);
  Day day = day_of_drives(random, places, lacks_routes ? 5 : 0, [&] { return duration(130); });
  day.horizon_start = random.one_in(2) ? -5000 : 1'700'000'000'000;
  const int weights = random.one_in(3) ? 1 : 20;
  for (int job = 0; job < jobs; ++job) {
    const Millis start = day.horizon_start + duration(900 + std::min(jobs, 10'000) * 30);
    day.jobs.push_back({start, start + duration(240), 0.3 * (1 + random.below(weights)),
                        random.below(places), random.below(places), random.below(3)});
  }
  return day;
}

Day random_day(Random& random, int jobs) {
  Day day = random_jobs(random, jobs);
  const int fleet = 4 + jobs / 8;
  if (!random.one_in(4)) day.interchangeable = random.below(fleet + 1);
  if (random.one_in(2)) add_spotters(day, random, random.below(fleet));
  if (random.one_in(3)) add_forbidden_links(day, random);
  if (random.one_in(3)) add_settled_links(day, random);
  day.may_leave_out = random.one_in(4);
  return day;
}

Day random_long_day(Random& random, int jobs, int weights) {
  const int tick = random.one_in(2) ? 60'000 : 1;  // milliseconds
  const auto duration = [&](int seconds) { return random.below(seconds * 1000) / tick * tick; };
  const int places = 1 + random.below(std::clamp(jobs / 6, 1, 30));
  const bool lacks_routes = random.one_in(4);
  Day day = day_of_drives(random, places, lacks_routes ? 10 : 0, [&] { return duration(200); });
  const double unit = random.one_in(2) ? 1 : 1 / 3.0;
  const bool pauses = random.one_in(3);
  Millis now = day.horizon_start = random.one_in(2) ? 0 : 1'700'000'000'000;
  for (int job = 0; job < jobs; ++job) {
    now += pauses && random.one_in(200) ? 500 * kMinute : duration(121);
    const Millis end = now + duration(400);
    const double weight = unit * (1 + random.below(weights));
    const int origin = random.below(places);
    day.jobs.push_back({now, end, weight, origin, random.below(places)});
  }
  for (int named = random.one_in(3) ? 4 : 0; named > 0; --named) {
    const Millis available = day.horizon_start + random.below(jobs) * kMinute;
    day.spotters.push_back({available, random.below(places + 1) + kAnywhere});
  }
  const bool settles = !lacks_routes && random.one_in(4);
  for (int job = 0; settles && job + 20 < jobs; job += 25) {
    if (day.jobs[job].end + 4 * kMinute < day.jobs[job + 20].start) {
      day.settled.push_back({job, job + 20});
    }
  }
  const int least_fleet = Matcher(Network(day)).match(0);
  day.interchangeable = least_fleet + (random.one_in(2) ? 0 : random.below(6));
  return day;
}

Day random_roster_day(Random& random, int jobs, int spotters) {
  constexpr int kPlaces = 4;
  std::vector<double> drives(kPlaces * kPlaces);
  for (double& drive : drives) drive = 10 * random.below(7);
  Day day;
  day.set_drives(drives, kPlaces);
  const int minutes = 5 + 9 * jobs / spotters;
  for (int job = 0; job < jobs; ++job) {
    const Millis start = kMinute * (2 + random.below(minutes));
    day.jobs.push_back({start, start + kMinute * (1 + random.below(3)), 1.0 + random.below(3),
                        random.below(kPlaces), random.below(kPlaces)});
  }
  day.interchangeable = random.one_in(3) ? random.below(spotters + 1) : 0;
  for (int spotter = day.interchangeable; spotter < spotters; ++spotter) {
    day.spotters.push_back(random_driver(random, day, minutes));
  }
  add_job_rules(day, random, spotters);
  day.may_leave_out = random.one_in(4);
  return day;
}

std::vector<double> random_delays(Random& random, int runs, int jobs) {
  std::vector<double> seconds(static_cast<std::size_t>(runs) * jobs);
  for (double& delay : seconds) delay = random.one_in(3) ? random.below(3000) / 10.0 : 0;
  return seconds;
}

}  // namespace yardplan::testing
