#include "routes/moves/leaving_out.hpp"

#include <limits>
#include <numeric>
#include <utility>

namespace yardplan::routes {
namespace {

// Each job begins as a ring of one. Swapping two successors joins their rings.
std::vector<int> rings(const Rules& rules) {
  std::vector<int> next(rules.jobs());
  std::iota(next.begin(), next.end(), 0);
  for (const auto [first, second] : rules.together()) {
    int job = next[first];
    while (job != first && job != second) job = next[job];
    if (job != second) std::swap(next[first], next[second]);
  }
  return next;
}

}  // namespace

LeavingOut::LeavingOut(Solution& solution, const Rewirer& rewirer, Places& places, Random& random)
    : solution_(solution),
      table_(solution.table()),
      rules_(solution.rules()),
      random_(random),
      rewirer_(rewirer),
      places_(places),
      next_together_(rings(rules_)),
      rivals_(rules_.jobs(), {}) {}

double LeavingOut::weight_of_group(int job) const {
  double weight = rules_[job].weight;
  for (int member = job; (member = next_together_[member]) != job;) weight += rules_[member].weight;
  return weight;
}

void LeavingOut::separate_rivals() {
  std::vector<std::pair<int, int>> pairs;
  for (const Clash& clash : rules_.clashes_at_own_times()) {
    if (clash.other == kNone) continue;
    pairs.insert(pairs.end(), {{clash.job, clash.other}, {clash.other, clash.job}});
    if (table_[clash.job].route == kNone || table_[clash.other].route == kNone) continue;
    auto [lighter, heavier] = std::pair(clash.job, clash.other);
    if (weight_of_group(heavier) < weight_of_group(lighter)) std::swap(lighter, heavier);
    if (!leave_out(lighter) && !leave_out(heavier)) continue;
    solution_.retime({std::numeric_limits<double>::infinity(), 0});
    solution_.keep();
  }
  rivals_ = {rules_.jobs(), pairs};
}

bool LeavingOut::leave_out(int job) {
  int member = job;
  do {
    const bool is_forced = rules_[member].forced != kNone && !rules_.is_set_aside(member);
    if (is_forced || rewirer_.has_forced_follower(member)) return false;
  } while ((member = next_together_[member]) != job);
  do {
    if (table_[member].route != kNone) solution_.leave_out(member);
    if (table_.doors()) free_door_of(member);
  } while ((member = next_together_[member]) != job);
  return true;
}

void LeavingOut::free_door_of(int job) {
  DoorOrder& doors = solution_.doors();
  const int trailer = doors.trailer_of(job);
  if (trailer == kNone || doors.is_live_load(job) || doors.has_docked(trailer)) return;
  doors.remove(trailer);
  solution_.follow_doors();
}

bool LeavingOut::take_in(int job) {
  const bool ousts = random_.chance(70);
  int member = job;
  do {
    if (rules_.is_set_aside(member)) return false;
    for (const int rival : rivals_[member]) {
      if (table_[rival].route != kNone && !leave_out(rival)) return false;
    }
    const Millis time =
        table_.has_fixed_starts() ? table_[member].start : places_.time_near(member);
    const int route = places_.other_route(member, time);
    if (route == kNone) return false;
    int before = places_.stop_at(route, time);
    while (ousts && rules_.is_job(before) && !places_.fits_after(before, member)) {
      if (!leave_out(before)) return false;
      before = places_.stop_at(route, time);
    }
    for (int next; ousts && !places_.fits_after(member, next = table_[before].next);) {
      if (!leave_out(next)) return false;
      before = places_.stop_at(route, time);
    }
    if (!solution_.insert({member, member}, before)) return false;
  } while ((member = next_together_[member]) != job);

  // One member may have ousted another.
  do {
    if (table_[member].route == kNone) return false;
  } while ((member = next_together_[member]) != job);
  return true;
}

}  // namespace yardplan::routes
