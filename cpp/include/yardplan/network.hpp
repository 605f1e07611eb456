// A day as a bipartite graph, in which every job (a row) chooses what comes before it (a column).
//
// Rows are sorted by start, and columns by the time at which they become ready. The links of a
// row therefore lie in a prefix of the columns, and no link is ever stored.
#pragma once

#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/day.hpp"

namespace yardplan {

// The links of one row that reach a floor: those of the columns before `reach` for which
// ready + drive <= latest.
struct Window {
  double latest;
  int reach;
};

class Network {
 public:
  // Columns are scanned in blocks of this many, and their arrays are padded to whole blocks.
  static constexpr int kBlock = 32;
  static constexpr int kNone = -1;

  // Times are whole milliseconds held in doubles, where they and their differences are exact.
  struct Row {
    double start;
    double weight;
    const Drive* drives;
    int job;
    int reach;       // the columns before this one precede the job
    int own_column;  // kNone unless the job may be left out
  };

  struct ColumnList {
    const int* first;
    const int* last;
    const int* begin() const { return first; }
    const int* end() const { return last; }
  };

  // Throws std::invalid_argument if the day is malformed.
  explicit Network(const Day& day, const Poll& poll = {});

  int jobs() const { return static_cast<int>(settled_.size()); }
  int source_count() const { return static_cast<int>(column_of_.size()); }
  int rows() const { return static_cast<int>(rows_.size()); }
  int columns() const { return static_cast<int>(source_.size()); }
  int blocks() const { return (columns() + kBlock - 1) / kBlock; }
  int starts() const { return starts_; }  // how many rows begin an interchangeable spotter's route
  int spare_columns() const { return columns() + starts_ - rows(); }  // one for each route
  double horizon_start() const { return horizon_start_; }
  Drive longest_drive() const { return longest_drive_; }
  Drive shortest_drive(int column) const {
    return place_[column] == anywhere_ ? 0 : shortest_drive_;
  }

  bool has_equal_drives() const { return shortest_drive_ == longest_drive_; }
  bool may_leave_out() const;
  double common_weight() const;  // zero unless all rows weigh the same

  const Row& row(int r) const { return rows_[r]; }
  const double* ready() const { return ready_.data(); }
  const int* places() const { return place_.data(); }
  Source source(int column) const { return source_[column]; }
  int column_of(Source source) const;  // kNone if there is no such column
  ColumnList forbidden(int r) const {  // ascending
    if (forbidden_.empty()) return {nullptr, nullptr};
    return {forbidden_.data() + forbidden_offset_[r], forbidden_.data() + forbidden_offset_[r + 1]};
  }
  bool is_forbidden(int r, int column) const;

  int columns_ready_by(double time, int limit) const;  // among the first `limit`
  double latest(int r, double floor) const;
  Window window(int r, double floor) const;
  bool allows(int r, const Window& window, int column) const;

  // Milliseconds; negative if there is too little time or no route.
  double buffer(int r, int column) const {
    const Drive drive = rows_[r].drives[place_[column]];
    return drive == kNoRoute ? -1 : rows_[r].start - ready_[column] - drive;
  }

  // Each job's source, given each row's column. A row without a column begins a route.
  std::vector<Source> sources(const std::vector<int>& column_of_row) const;

  // The rows from `first` up to `last`, as a day of their own. The spotters that are idle when it
  // begins become interchangeable ones, and the later columns follow in their order.
  Network stretch(int first, int last) const;
  int first_column_of_stretch(int first) const { return first == 0 ? 0 : rows_[first].reach; }

 private:
  Network() = default;

  void add_columns(const Day& day, const std::vector<int>& order);
  void add_rows(const Day& day, const std::vector<int>& order);
  void add_forbidden(const Day& day);

  double horizon_start_;
  Drive longest_drive_;
  Drive shortest_drive_ = 0;
  int anywhere_;
  int starts_ = 0;
  std::vector<Source> settled_;  // by job; kFirst where the job has a row
  std::vector<Row> rows_;
  std::vector<double> ready_;
  std::vector<int> place_;
  std::vector<Source> source_;
  std::vector<int> column_of_;  // by source
  std::vector<int> forbidden_;
  std::vector<std::size_t> forbidden_offset_;  // by row; empty if no link is forbidden
};

}  // namespace yardplan
