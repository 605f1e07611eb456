#include "routes/doors/door_order.hpp"

#include <algorithm>
#include <optional>

namespace yardplan::routes {
namespace {

// Ties go to the booked door, most of all for a live load, and then to the shorter moves. These are
// milliseconds of lateness at the mean weight: for a change, and for each millisecond of a move.
constexpr double kChangeTieBreak = 1;
constexpr double kMovingTieBreak = 1e-6;
// Standing at a closed door counts this many times the mean weight, so that it is the last resort.
constexpr double kOverstayFactor = 10'000;

}  // namespace

DoorOrder::DoorOrder(const DoorDay& day, const SearchOptions& options, Rules& rules)
    : day_(&day.given()),
      rules_(&rules),
      mean_weight_(mean_weight(*day_)),
      booked_change_cost_(1000 * options.door_change_cost * mean_weight_),
      old_change_cost_(1000 * options.change_cost),
      overstay_weight_(kOverstayFactor * mean_weight_),
      openings_(day_->doors.begin(), day_->doors.end()),
      trailer_of_(rules.jobs(), kNone),
      charges_(rules.jobs()),
      clear_by_(rules.jobs(), kNever) {
  int live_job = static_cast<int>(day_->jobs.size());
  for (const Appointment& visit : day_->appointments) {
    const int only_job = visit.is_live() ? live_job++ : std::max(visit.move_in, visit.move_out);
    Trailer trailer{&visit, visit.move_in == kNone ? only_job : visit.move_in,
                    visit.move_out == kNone ? only_job : visit.move_out, kNone};
    if (!visit.is_live() && rules.is_set_aside(trailer.last)) continue;
    if (visit.has_docked() && visit.door == kNone) continue;
    if (!options.old_route.empty() && visit.planned) trailer.old_door = visit.door;
    if (visit.has_docked() && !visit.is_live()) {
      const Openings& open = openings_[visit.door];
      clear_by_[only_job] = open[open.first_with_room(rules[only_job].earliest, 0)].until;
    }
    trailer_of_[trailer.first] = trailer_of_[trailer.last] = trailers();
    trailers_.push_back(trailer);
  }
  is_saved_.resize(trailers() + doors());
  clear();
}

Millis DoorOrder::soonest_docking(int trailer) const {
  const Appointment& visit = *trailers_[trailer].visit;
  if (visit.move_in == kNone) {
    const Millis planned = visit.docked ? visit.planned.value_or(-kNever) : -kNever;
    return std::max({visit.begin, visit.ready, planned});
  }
  const Readiness readiness(*day_, visit);
  return std::max(readiness.ready + until_docking(trailer),
                  due_at_door(*day_, visit) - readiness.early);
}

Millis DoorOrder::moving_time(int trailer, int door) const {
  const Appointment& visit = *trailers_[trailer].visit;
  const Job in = visit.move_in == kNone ? Job{} : move_in_at(*day_, visit, door);
  const Job out = visit.move_out == kNone ? Job{} : move_out_at(*day_, visit, door);
  return in.end - in.start + out.end - out.start;
}

// The door of the plan that is being revised is as good as booked, as the yard has been told of it.
double DoorOrder::charge(int trailer, int door) const {
  const auto [visit, first, last, old_door] = trailers_[trailer];
  if (door == kNone || visit->has_docked() || door == old_door) return 0;
  const double tie_break = kChangeTieBreak * mean_weight_ * (visit->is_live() ? 2 : 1);
  const int booked = booked_door(*visit);
  return (old_door == kNone ? 0 : old_change_cost_ + tie_break) +
         (booked == kNone || booked == door ? 0 : booked_change_cost_ + tie_break);
}

bool DoorOrder::must_leave_first(int move_out, int move_in) const {
  const int leaving = trailer_of_[move_out];
  int coming = trailer_of_[move_in];
  if (leaving == kNone || coming == kNone || berths_[coming].door == kNone) return false;
  if (trailers_[leaving].visit->move_out != move_out) return false;
  if (trailers_[coming].visit->move_in != move_in) return false;
  // Past a trailer that stays a while, the waits alone keep the two jobs apart.
  do {
    coming = berths_[coming].previous;
  } while (coming != leaving && is_trailer(coming) && trailers_[coming].visit->stay == 0);
  return coming == leaving;
}

Berth& DoorOrder::edit(int entry) {
  if (!is_saved_[entry]) saved_.push_back({entry, berths_[entry]});
  is_saved_[entry] = true;
  return berths_[entry];
}

void DoorOrder::remove(int trailer) {
  const Berth old = berths_[trailer];
  if (old.door == kNone) return;
  edit(old.previous).next = old.next;
  edit(old.next).previous = old.previous;
  edit(trailer) = {};
}

void DoorOrder::insert(int trailer, int after, int opening) {
  const Berth berth{berths_[after].door, opening, after, berths_[after].next};
  edit(trailer) = berth;
  edit(berth.previous).next = trailer;
  edit(berth.next).previous = trailer;
}

void DoorOrder::write_jobs(int number) {
  const auto [visit, first, last, old_door] = trailers_[number];
  const auto [door, opening, previous, next] = berths_[number];
  const Period open = door == kNone || visit->has_docked() ? Period{} : openings_[door][opening];
  const auto latest = [&](Millis after) {
    return open.until == kNever ? kNever : open.until - after;
  };
  if (visit->is_live()) {
    const Millis earliest = std::max(soonest_docking(number), open.from);
    rules_->set_job(first, rules_->day().jobs[first], {earliest, latest(visit->stay)});
  }
  if (visit->move_in != kNone) {
    const Job in = move_in_at(*day_, *visit, door);
    const Millis length = in.end - in.start;
    const Millis earliest = std::max(Readiness(*day_, *visit).earliest(in), open.from - length);
    rules_->set_job(first, in, {earliest, first == last ? latest(length + visit->stay) : kNever});
  }
  if (visit->move_out != kNone) {
    rules_->set_job(last, move_out_at(*day_, *visit, door), {(*rules_)[last].earliest, latest(0)});
  }
  const Millis moving = (*rules_)[first].length + (*rules_)[last].length;
  charges_[first] =
      charge(number, door) + kMovingTieBreak * mean_weight_ * static_cast<double>(moving);
}

// A trailer that has docked already only leaves after the one before it.
Millis DoorOrder::wait_between(int leaving, int coming) const {
  const Appointment& visit = *trailers_[coming].visit;
  const Millis gap = visit.move_in == kNone && visit.move_out != kNone ? 0 : visit.gap;
  return until_leaving(leaving) + gap - until_docking(coming);
}

void DoorOrder::write_waits(int trailer) {
  const auto [door, opening, previous, next] = berths_[trailer];
  std::optional<WaitArc> ahead;
  std::optional<WaitArc> behind;
  if (door != kNone && is_trailer(previous)) {
    ahead = {trailers_[previous].last, wait_between(previous, trailer)};
  }
  if (door != kNone && is_trailer(next))
    behind = {trailers_[next].first, wait_between(trailer, next)};
  rules_->set_door_wait_of(trailers_[trailer].first, ahead);
  rules_->set_door_wait_for(trailers_[trailer].last, behind);
}

// The waits come second, since they depend on the lengths of the neighbours' moves.
void DoorOrder::write() {
  for (const auto& [entry, old] : saved_) {
    if (is_trailer(entry)) write_jobs(entry);
  }
  for (const auto& [entry, old] : saved_) {
    if (is_trailer(entry)) write_waits(entry);
  }
}

void DoorOrder::keep() {
  for (const auto& [entry, old] : saved_) is_saved_[entry] = false;
  saved_.clear();
}

void DoorOrder::undo() {
  for (const auto& [entry, old] : saved_) berths_[entry] = old;
  write();
  keep();
}

void DoorOrder::write_all() {
  keep();
  for (int trailer = 0; trailer < trailers(); ++trailer) write_jobs(trailer);
  for (int trailer = 0; trailer < trailers(); ++trailer) write_waits(trailer);
}

void DoorOrder::restore(const std::vector<Berth>& berths) {
  berths_ = berths;
  write_all();
}

void DoorOrder::clear() {
  berths_.assign(trailers(), {});
  for (int door = 0; door < doors(); ++door) berths_.push_back({door, 0, head(door), head(door)});
  write_all();
}

}  // namespace yardplan::routes
