#include "yardplan/link_cost.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "kernels/kernels.hpp"
#include "support/pacer.hpp"
#include "support/require.hpp"

namespace yardplan {
namespace {

// Each job's shifts side by side, padded with zeros, which add no lateness.
class ShiftsByJob {
 public:
  ShiftsByJob(const double* shifts, int runs, int jobs, Pacer& pacer)
      : length_((runs + kSumLanes - 1) / kSumLanes * kSumLanes),
        shifts_(static_cast<std::size_t>(jobs) * length_),
        greatest_(jobs) {
    for (std::size_t run = 0; run < static_cast<std::size_t>(runs); ++run) {
      for (std::size_t job = 0; job < greatest_.size(); ++job) {
        const double shift = shifts[run * jobs + job];
        require(shift >= 0 && shift <= kMaxSeconds, "a shift is out of range");
        shifts_[job * length_ + run] = shift;
        greatest_[job] = std::max(greatest_[job], shift);
      }
      pacer.advance(jobs);
    }
  }

  int length() const { return length_; }
  const double* of(int job) const { return &shifts_[static_cast<std::size_t>(job) * length_]; }
  double greatest(int job) const { return greatest_[job]; }

 private:
  int length_;
  std::vector<double> shifts_;
  std::vector<double> greatest_;
};

std::vector<std::size_t> row_offsets(const Network& network) {
  std::vector<std::size_t> offsets(1, 0);
  for (int r = 0; r < network.rows(); ++r) offsets.push_back(offsets[r] + network.row(r).reach);
  return offsets;
}

}  // namespace

// calloc's zeros cost nothing until they are written to; filling a gigabyte could not be stopped.
CostTable::CostTable(const Network& network)
    : offset_(row_offsets(network)),
      costs_(static_cast<double*>(std::calloc(offset_.back() + Network::kBlock, sizeof(double))),
             [](void* costs) { std::free(costs); }) {
  if (!costs_) throw std::bad_alloc();
}

bool CostTable::fits(const Network& network) const { return offset_ == row_offsets(network); }

CostTable expected_delay(const Network& network, const double* shifts, int runs, VectorWidth width,
                         const Poll& poll) {
  // The shifts of this many rows stay in the cache while all columns pass by.
  constexpr int kRowsTogether = 16;
  require(runs > 0 && runs < (1 << 30), "the number of scenarios is out of range");
  const Kernels& kernels = kernels_for(width);
  Pacer pacer(poll);
  const ShiftsByJob by_job(shifts, runs, network.jobs(), pacer);
  CostTable table(network);
  for (int first = 0; first < network.rows(); first += kRowsTogether) {
    const int last = std::min(first + kRowsTogether, network.rows());
    const double share = static_cast<double>(first) / network.rows();
    pacer.set_done(share * share);
    for (int column = 0; column < network.row(last - 1).reach; ++column) {
      const Source before = network.source(column);
      if (before >= network.jobs()) continue;
      for (int r = first; r < last; ++r) {
        const Network::Row& row = network.row(r);
        const double buffer = network.buffer(r, column) / 1000;
        if (column >= row.reach || buffer < 0 || buffer >= by_job.greatest(before)) continue;
        const double lateness =
            kernels.lateness(by_job.of(before), by_job.of(row.job), by_job.length(), buffer);
        table.set(r, column, row.weight * (lateness / runs));
      }
      pacer.advance(runs + kRowsTogether);
    }
  }
  return table;
}

}  // namespace yardplan
