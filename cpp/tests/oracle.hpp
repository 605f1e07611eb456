// What a day allows, worked out from the definitions and without a Network.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "yardplan/day.hpp"

namespace yardplan::testing {

// What may come before a job. The buffer is in milliseconds.
struct Option {
  Source source;
  double buffer;
};

class Oracle {
 public:
  Oracle(const Day& day, double floor);

  const std::vector<int>& open_jobs() const { return open_jobs_; }  // those with no settled link
  const std::vector<Source>& open_sources() const { return open_sources_; }
  int starts() const;  // how many first jobs the interchangeable spotters take

  // Always with kFirst, and with the job itself if it may be left out.
  const std::vector<Option>& options(int job) const { return options_[job]; }
  std::optional<Option> option(Source source, int job) const;

  // Whether these sources are a plan.
  bool admits(const std::vector<Source>& sources) const;

  // Visits each way to give every job a source of its own, with any number of first jobs.
  using Visit = std::function<void(const std::vector<Source>& sources, int firsts)>;
  void for_each_choice(const Visit& visit) const;

  // Adds an option that the floor may have ruled out.
  void allow(int job, Option extra);

 private:
  void extend(std::vector<Source>& sources, std::size_t turn, int firsts, const Visit& visit) const;

  const Day& day_;
  std::vector<Source> settled_;
  std::vector<int> open_jobs_;
  std::vector<Source> open_sources_;
  std::vector<std::vector<Option>> options_;
};

}  // namespace yardplan::testing
