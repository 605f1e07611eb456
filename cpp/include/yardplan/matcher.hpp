// Decides whether a plan exists whose links all reach a floor.
//
// The method is that of Hopcroft and Karp (1973), on rows of bits and without recursion. It
// takes O(n^2.5 / 64) steps at worst. The matching is kept from one call to the next.
#pragma once

#include <memory>
#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// Jobs that violate Hall's condition: they outnumber all that can come before them. The other jobs,
// together with these sources, cover every link, which proves that no matching is larger.
struct Shortage {
  std::vector<int> jobs;
  std::vector<Source> sources;
};

class Matcher {
 public:
  // The network must outlive the matcher.
  explicit Matcher(const Network& network, VectorWidth width = widest_supported());
  ~Matcher();

  // Returns how many more spotters it would take to cover every job: zero if there is a plan.
  int match(double floor, const Poll& poll = {});

  // After a match that succeeded: the plan, and the least rating among its links (or infinity).
  std::vector<Source> sources() const;
  double worst_link() const;

  // After a match that failed: the proof, and the highest floor that the proof does not rule
  // out, which is negative if it rules out all.
  Shortage shortage() const;
  double highest_open_floor(const Poll& poll = {}) const;

  Work work() const;

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

}  // namespace yardplan
