// A Python function's costs of links, as the core asks for them: one at a time, without the GIL.
#pragma once

#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "bindings.hpp"

namespace yardplan::bindings {

// Asks Python for all links into a job at once, and remembers the answers.
class OwnCostRows {
 public:
  // costs_into(job, rest) returns a cost for each job that may come before this one, given that
  // breaks take `rest` milliseconds out of the link. All arguments must outlive this.
  OwnCostRows(const Day& day, py::handle costs_into, bool reads_buffer, const ReleasedGil& gil)
      : day_(day),
        costs_into_(costs_into),
        reads_buffer_(reads_buffer),
        gil_(gil),
        rows_(day.jobs.size()) {}

  double cost(int before, int job, double buffer) {
    const Job& first = day_.jobs[before];
    const Job& second = day_.jobs[job];
    const Millis gap = second.start - first.end - day_.travel.to(second.origin)[first.destination];
    const Millis rest = reads_buffer_ ? gap - std::llround(buffer * 1000) : 0;
    const auto known = rows_[job].find(rest);
    return (known != rows_[job].end() ? known->second : fetch(job, rest))[before];
  }

 private:
  static constexpr std::size_t kSpareEntries = 1 << 24;

  const std::vector<double>& fetch(int job, Millis rest) {
    const std::size_t jobs = rows_.size();
    // Rows with breaks are forgotten once they take more room than one whole table and some.
    if (rest != 0 && (entries_with_breaks_ += jobs) > jobs * jobs + kSpareEntries) {
      for (auto& rows : rows_) rows.erase(rows.upper_bound(0), rows.end());
      entries_with_breaks_ = jobs;
    }
    std::vector<double> row;
    gil_.call([&] {
      const auto costs = costs_into_(job, rest).cast<Array<double>>();
      const double* values = entries(costs, {static_cast<py::ssize_t>(jobs)});
      row.assign(values, values + jobs);
    });
    return rows_[job][rest] = std::move(row);
  }

  const Day& day_;
  py::handle costs_into_;
  bool reads_buffer_;
  const ReleasedGil& gil_;
  std::vector<std::map<Millis, std::vector<double>>> rows_;  // by job, and then by rest
  std::size_t entries_with_breaks_ = 0;
};

}  // namespace yardplan::bindings
