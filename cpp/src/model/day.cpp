#include "yardplan/day.hpp"

#include "support/require.hpp"

namespace yardplan {
namespace {

bool is_time(Millis time) { return -kMaxMillis <= time && time <= kMaxMillis; }

}  // namespace

void check(const Day& day) {
  const std::size_t places = day.travel.places;
  const std::size_t sources = day.jobs.size() + day.spotters.size();
  require(sources < (1 << 30), "there are too many jobs and spotters");
  require(day.travel.places >= 0 && day.interchangeable >= 0, "a count is negative");
  require(places == 0 || day.travel.drives != nullptr, "the table of drives is missing");
  require(is_time(day.horizon_start), "the horizon's start is out of range");
  for (const Job& job : day.jobs) {
    require(day.horizon_start <= job.start && job.start <= job.end && is_time(job.end),
            "a job's times are out of order or out of range");
    require(job.weight >= 1e-100 && job.weight <= 1e100, "a job's weight is out of range");
    require(is_below(job.origin, places) && is_below(job.destination, places),
            "a job's place is not in the table of drives");
  }
  for (const Spotter& spotter : day.spotters) {
    require(is_time(spotter.available), "a spotter's time is out of range");
    require(spotter.place == kAnywhere || is_below(spotter.place, places),
            "a spotter's place is not in the table of drives");
  }
  for (const auto* links : {&day.forbidden, &day.settled}) {
    for (const Link& link : *links) {
      require(is_below(link.before, sources) && is_below(link.after, day.jobs.size()),
              "a link names an unknown job");
    }
  }
}

}  // namespace yardplan
