#include "yardplan/network.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "model/doors.hpp"
#include "support/pacer.hpp"
#include "support/require.hpp"
#include "support/sorting.hpp"

namespace yardplan {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The order of Day::runs_forward.
std::vector<int> jobs_in_order(const std::vector<Job>& jobs) {
  std::vector<int> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  sort_by_key(order, [&](int job) { return Millis{jobs[job].rank}; });
  sort_by_key(order, [&](int job) { return jobs[job].end - jobs[job].start; });
  sort_by_key(order, [&](int job) { return jobs[job].start; });
  return order;
}

Drive shortest_in(const DriveTable& table, Pacer& pacer) {
  auto shortest = static_cast<std::uint32_t>(kNoRoute);  // the greatest, when read as unsigned
  for (int to = 0; to < table.places && shortest > 0; ++to) {
    const Drive* drives = table.to(to);
    for (int from = 0; from < table.places; ++from) {
      shortest = std::min(shortest, static_cast<std::uint32_t>(drives[from]));
    }
    pacer.advance(table.places);
  }
  return std::max(static_cast<Drive>(shortest), 0);
}

// The least whole buffer whose rating reaches the floor.
double least_buffer(double floor, double weight) {
  const double estimate = floor * weight * 1000;
  if (!(estimate < 4.0 * kMaxMillis)) return kInfinity;
  auto buffer = static_cast<double>(static_cast<Millis>(estimate));
  // The estimate is off by far less than a millisecond, so only a near-whole one is in doubt.
  const double fraction = estimate - buffer;
  const double doubt = estimate * 0x1p-48;
  if (doubt < fraction && fraction < 1 - doubt) return buffer + 1;
  while (rating(buffer, weight) < floor) ++buffer;
  return buffer;
}

}  // namespace

Network::Network(const Day& day, const Poll& poll)
    : horizon_start_(static_cast<double>(day.horizon_start)),
      longest_drive_(day.travel.longest),
      anywhere_(day.travel.entry_for(kAnywhere)) {
  Pacer pacer(poll);
  check(day);
  shortest_drive_ = shortest_in(day.travel, pacer);
  settled_.assign(day.jobs.size(), kFirst);
  column_of_.assign(day.jobs.size() + day.spotters.size(), 0);
  for (const Link& link : day.settled) {
    require(settled_[link.after] == kFirst && column_of_[link.before] != kNone,
            "two settled links share an end");
    settled_[link.after] = link.before;
    column_of_[link.before] = kNone;
  }
  const std::vector<int> order = jobs_in_order(day.jobs);
  pacer.advance(jobs());
  add_columns(day, order);
  pacer.advance(jobs());
  add_rows(day, order);
  pacer.advance(jobs());
  add_forbidden(day);
  starts_ = std::min(day.interchangeable, rows());
}

void Network::add_columns(const Day& day, const std::vector<int>& order) {
  // Spotters come first among equals: a job of no length may follow any of them.
  source_.resize(day.spotters.size());
  std::iota(source_.begin(), source_.end(), jobs());
  source_.insert(source_.end(), order.begin(), order.end());
  const auto is_taken = [&](Source source) { return column_of_[source] == kNone; };
  source_.erase(std::remove_if(source_.begin(), source_.end(), is_taken), source_.end());
  sort_by_key(source_, [&](Source source) { return day.state_after(source).available; });

  ready_.assign(static_cast<std::size_t>(blocks()) * kBlock, kInfinity);
  place_.assign(ready_.size(), 0);
  for (int column = 0; column < columns(); ++column) {
    const Spotter state = day.state_after(source_[column]);
    column_of_[source_[column]] = column;
    ready_[column] = static_cast<double>(state.available);
    place_[column] = day.travel.entry_for(state.place);
  }
}

void Network::add_rows(const Day& day, const std::vector<int>& order) {
  std::vector<int> turn(order.size());
  for (int position = 0; position < jobs(); ++position) turn[order[position]] = position;
  rows_.reserve(order.size());
  int reach = 0;
  for (const int job : order) {
    if (settled_[job] != kFirst) continue;
    const Job& own = day.jobs[job];
    const auto start = static_cast<double>(own.start);
    while (reach < columns() && ready_[reach] <= start &&
           (source_[reach] >= jobs() || turn[source_[reach]] < turn[job])) {
      ++reach;
    }
    const int own_column = day.may_leave_out ? column_of_[job] : kNone;
    rows_.push_back({start, own.weight, day.travel.to(own.origin), job, reach, own_column});
  }
}

void Network::add_forbidden(const Day& day) {
  std::vector<Link> links = Doors(day).barred_links();
  links.insert(links.end(), day.forbidden.begin(), day.forbidden.end());
  if (links.empty()) return;
  std::vector<int> row_of(day.jobs.size(), kNone);
  for (int r = 0; r < rows(); ++r) row_of[rows_[r].job] = r;
  std::vector<Millis> cells;
  for (const Link& link : links) {
    const int r = row_of[link.after];
    const int column = column_of_[link.before];
    if (r != kNone && column != kNone && column < rows_[r].reach) {
      cells.push_back(Millis{r} * columns() + column);
    }
  }
  sort_by_key(cells, [](Millis cell) { return cell; });
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());

  forbidden_offset_.assign(rows_.size() + 1, 0);
  for (const Millis cell : cells) {
    ++forbidden_offset_[cell / columns() + 1];
    forbidden_.push_back(static_cast<int>(cell % columns()));
  }
  std::partial_sum(forbidden_offset_.begin(), forbidden_offset_.end(), forbidden_offset_.begin());
}

Network Network::stretch(int first, int last) const {
  const int begin = first_column_of_stretch(first);
  const int end = last == rows() ? columns() : rows_[last - 1].reach;
  Network part;
  part.horizon_start_ = first == 0 ? horizon_start_ : rows_[first].start;
  part.longest_drive_ = longest_drive_;
  part.shortest_drive_ = shortest_drive_;
  part.anywhere_ = anywhere_;
  part.starts_ = std::clamp(begin + starts_ - first, 0, last - first);
  part.settled_ = settled_;

  part.source_.assign(source_.begin() + begin, source_.begin() + end);
  part.ready_.assign(ready_.begin() + begin, ready_.begin() + end);
  part.place_.assign(place_.begin() + begin, place_.begin() + end);
  part.ready_.resize(static_cast<std::size_t>(part.blocks()) * kBlock, kInfinity);
  part.place_.resize(part.ready_.size(), 0);
  part.column_of_.assign(column_of_.size(), kNone);
  for (int column = 0; column < part.columns(); ++column) {
    part.column_of_[part.source_[column]] = column;
  }

  part.rows_.assign(rows_.begin() + first, rows_.begin() + last);
  part.forbidden_offset_.assign(1, 0);
  for (int r = 0; r < part.rows(); ++r) {
    part.rows_[r].reach -= begin;
    for (const int column : forbidden(first + r)) {
      if (column >= begin) part.forbidden_.push_back(column - begin);
    }
    part.forbidden_offset_.push_back(part.forbidden_.size());
  }
  return part;
}

bool Network::may_leave_out() const {
  return std::any_of(rows_.begin(), rows_.end(),
                     [](const Row& row) { return row.own_column != kNone; });
}

double Network::common_weight() const {
  const auto differ = [](const Row& a, const Row& b) { return a.weight != b.weight; };
  const bool equal = std::adjacent_find(rows_.begin(), rows_.end(), differ) == rows_.end();
  return equal && !rows_.empty() ? rows_[0].weight : 0;
}

int Network::column_of(Source source) const {
  return is_below(source, column_of_.size()) ? column_of_[source] : kNone;
}

bool Network::is_forbidden(int r, int column) const {
  const ColumnList list = forbidden(r);
  return std::binary_search(list.begin(), list.end(), column);
}

double Network::latest(int r, double floor) const {
  return rows_[r].start - (floor > 0 ? least_buffer(floor, rows_[r].weight) : 0);
}

Window Network::window(int r, double floor) const {
  const double time = latest(r, floor);
  return {time, floor > 0 ? columns_ready_by(time, rows_[r].reach) : rows_[r].reach};
}

bool Network::allows(int r, const Window& window, int column) const {
  return column < window.reach && buffer(r, column) >= rows_[r].start - window.latest &&
         !is_forbidden(r, column);
}

// A binary search without branches, as their outcome could not be predicted.
int Network::columns_ready_by(double time, int limit) const {
  if (limit == 0) return 0;
  int first = 0;
  for (int length = limit; length > 1; length -= length / 2) {
    first += ready_[first + length / 2] <= time ? length / 2 : 0;
  }
  return first + (ready_[first] <= time);
}

std::vector<Source> Network::sources(const std::vector<int>& column_of_row) const {
  std::vector<Source> result = settled_;
  for (int r = 0; r < rows(); ++r) {
    const int column = column_of_row[r];
    if (is_below(column, source_.size())) result[rows_[r].job] = source_[column];
  }
  return result;
}

}  // namespace yardplan
