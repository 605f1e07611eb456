// A day being put together from arrays. All but the tables of drives, none of which is an index,
// are copied.
#pragma once

#include <vector>

#include "bindings.hpp"
#include "yardplan/day.hpp"

namespace yardplan::bindings {

struct DayBuilder {
  using Integers = Array<std::int64_t>;
  using Lists = std::vector<std::vector<int>>;

  Array<Drive> drives;
  Array<Drive> loaded_drives;
  Day day;

  DayBuilder(Array<Drive> table, Drive longest, Millis horizon_start);

  void set_jobs(const Integers& start, const Integers& end, const Array<double>& weight,
                const Integers& origin, const Integers& destination);
  void set_ranks(const Integers& rank);
  void set_spotters(const Integers& available, const Integers& place);
  // Rows of the fields of Appointment, in their order.
  void set_appointments(const Integers& rows);
  // These come after set_appointments. `closed` has rows of (door, from, until). `choices` has a
  // row for each appointment, of (booked, its entry in `allowed`, planned, ready, early, docked); a
  // planned time of -kNever and a negative `early` are not given.
  void set_doors(const Integers& places, const Integers& closed, const Integers& choices,
                 const Lists& allowed);
  void set_loaded_drives(Array<Drive> table, Drive longest);
  void set_links(const Integers& forbidden, const Integers& settled);

  // The rules of whole routes. Those of spotters come after set_spotters.
  void set_fleet(int interchangeable, bool may_leave_out, const Integers& pins);
  void set_job_rules(const Integers& earliest, const Integers& waits,
                     const Integers& inferred_waits);
  void set_shifts(const Integers& until, const Integers& breaks);
  void set_skills(Lists needs, Lists skills);
};

}  // namespace yardplan::bindings
