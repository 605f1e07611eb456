#include "yardplan/routes.hpp"

#include <numeric>

#include "require.hpp"
#include "sorting.hpp"

namespace yardplan {

std::vector<std::vector<int>> routes(const std::vector<Source>& sources,
                                     const std::vector<Millis>& starts, int spotters) {
  constexpr int kEnd = -1;
  require(starts.size() == sources.size(), "there must be one start for each source");
  require(spotters >= 0 && spotters < (1 << 30), "the number of spotters is out of range");
  const int jobs = static_cast<int>(sources.size());

  std::vector<int> next(sources.size() + spotters, kEnd);
  std::vector<int> firsts;
  for (int job = 0; job < jobs; ++job) {
    const Source source = sources[job];
    if (source == kFirst) {
      require(-kMaxSeconds <= starts[job] / 1000 && starts[job] / 1000 <= kMaxSeconds,
              "a start is out of range");
      firsts.push_back(job);
    } else {
      require(source >= 0 && source < jobs + spotters && next[source] == kEnd,
              "a source is out of range or is used twice");
      next[source] = job;
    }
  }
  sort_by_key(firsts, [&](int job) { return starts[job]; });
  firsts.insert(firsts.begin(), next.begin() + jobs, next.end());

  std::vector<std::vector<int>> result;
  result.reserve(firsts.size());
  std::vector<int> route;
  for (const int first : firsts) {
    route.clear();
    for (int job = first; job != kEnd; job = next[job]) route.push_back(job);
    result.push_back(route);
  }
  return result;
}

}  // namespace yardplan
