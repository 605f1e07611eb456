#include "sample_days.hpp"

#include <algorithm>
#include <limits>

namespace yardplan::testing {
namespace {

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
  std::vector<double> drives(places * places);
  for (double& drive : drives) {
    const bool lacking = lacks_routes && random.one_in(5);
    drive = lacking ? std::numeric_limits<double>::infinity() : duration(130) / 1000.0;
  }

  Day day;
  day.set_drives(drives, places);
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

}  // namespace yardplan::testing
