// A day whose doors are chosen, in the form that the route search takes.
//
// Each live load becomes a job that is set aside. It then has a start and passes waits on like any
// other job, and no move gives it to a spotter. The appointments lose their doors, since DoorOrder
// supplies the waits at those.
#pragma once

#include <vector>

#include "yardplan/route_search.hpp"

namespace yardplan::routes {

class DoorDay {
 public:
  // Extends the options to the added jobs. The given day must outlive this, and this the options.
  DoorDay(const Day& given, SearchOptions& options);
  DoorDay(const DoorDay&) = delete;
  DoorDay& operator=(const DoorDay&) = delete;

  const Day& given() const { return given_; }
  // The added jobs come last, in the order of the live loads among the appointments.
  const Day& day() const { return day_; }

 private:
  void add_live_loads();
  void extend(SearchOptions& options);
  // Spotters are numbered after the jobs, so their numbers change.
  void renumber(Source& source) const;

  const Day& given_;
  Day day_;
  std::vector<double> delays_;
};

}  // namespace yardplan::routes
