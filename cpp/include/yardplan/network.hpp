// A day as a bipartite graph, in which every job (a row) chooses what comes before it (a column).
//
// Rows are sorted by start, and columns by the time at which they become ready. The links of a
// row therefore lie in a prefix of the columns, and no link is ever stored.
#pragma once

#include <vector>

#include "yardplan/times.hpp"

namespace yardplan {

struct Job {
  Millis start = 0;
  Millis end = 0;
  double weight = 1;
  int origin = 0;
  int destination = 0;
  int rank = 0;  // orders jobs with equal times; equal ranks keep their order in the list
};

// A spotter with its own starting state. It may stay idle.
struct Spotter {
  Millis available = 0;
  int place = kAnywhere;
};

// What comes before a job: another job's position, the number of jobs plus a spotter's position,
// kFirst for the first job of an interchangeable spotter, or the job's own position if left out.
using Source = int;
inline constexpr Source kFirst = -1;

struct Link {
  Source before;
  int after;
};

struct Day {
  std::vector<Job> jobs;
  DriveTable travel;  // its storage must outlive the network
  Millis horizon_start = 0;
  int interchangeable = 0;  // spotters free from the horizon's start; each gets a job if it can
  std::vector<Spotter> spotters;
  std::vector<Link> forbidden;
  // Links that are taken as they are, unchecked. Each removes one row and one column.
  std::vector<Link> settled;
  bool may_leave_out = false;  // lets a job take its own column
};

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

  // Throws std::invalid_argument for an index or a value out of range.
  explicit Network(const Day& day);

  int jobs() const { return static_cast<int>(settled_.size()); }
  int source_count() const { return static_cast<int>(column_of_.size()); }
  int rows() const { return static_cast<int>(rows_.size()); }
  int columns() const { return static_cast<int>(source_.size()); }
  int blocks() const { return (columns() + kBlock - 1) / kBlock; }
  int starts() const { return starts_; }  // how many rows begin an interchangeable spotter's route
  double horizon_start() const { return horizon_start_; }
  Drive longest_drive() const { return longest_drive_; }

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

  double latest(int r, double floor) const;
  Window window(int r, double floor) const;
  bool allows(int r, const Window& window, int column) const;

  // Milliseconds; negative if there is too little time or no route.
  double buffer(int r, int column) const {
    const Drive drive = rows_[r].drives[place_[column]];
    return drive == kNoRoute ? -1 : rows_[r].start - ready_[column] - drive;
  }

  // A buffer as a floor measures it: seconds for each unit of weight.
  static double rating(double buffer, double weight) { return buffer / 1000 / weight; }

  // Each job's source, given each row's column. A row without a column begins a route.
  std::vector<Source> sources(const std::vector<int>& column_of_row) const;

 private:
  int columns_ready_by(double time, int limit) const;
  void add_columns(const Day& day, const std::vector<int>& order);
  void add_rows(const Day& day, const std::vector<int>& order);
  void add_forbidden(const Day& day);

  double horizon_start_;
  Drive longest_drive_;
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
