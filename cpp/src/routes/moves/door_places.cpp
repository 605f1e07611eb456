#include "routes/moves/door_places.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <tuple>

namespace yardplan::routes {
namespace {

constexpr int kNeighbours = 12;
constexpr int kDoorTries = 8;

std::vector<int> nearest_doors(const Day& day, int count) {
  const int doors = static_cast<int>(day.doors.size());
  std::vector<int> nearest;
  std::vector<std::tuple<unsigned, int, int>> others(doors);
  for (int door = 0; door < doors; ++door) {
    const int place = day.doors[door].place;
    for (int other = 0; other < doors; ++other) {
      const int entry = day.travel.entry_for(day.doors[other].place);
      const Drive drive = place == kAnywhere || other == door ? 0 : day.travel.to(place)[entry];
      others[other] = {static_cast<unsigned>(drive), std::abs(other - door),
                       other};  // kNoRoute is last
    }
    std::partial_sort(others.begin(), others.begin() + count, others.end());
    for (int rank = 0; rank < count; ++rank) nearest.push_back(std::get<2>(others[rank]));
  }
  return nearest;
}

}  // namespace

DoorPlaces::DoorPlaces(Solution& solution, DoorTimes& times, Random& random)
    : solution_(solution),
      table_(solution.table()),
      doors_(*table_.doors()),
      times_(times),
      random_(random),
      neighbours_(std::min(kNeighbours, doors_.doors())),
      nearest_(nearest_doors(doors_.day(), neighbours_)) {}

int DoorPlaces::any_door(int trailer) {
  const std::vector<int>& allowed = doors_.trailer(trailer).visit->allowed;
  if (allowed.empty()) return random_.below(doors_.doors());
  return allowed[random_.below(static_cast<int>(allowed.size()))];
}

int DoorPlaces::door_near(int door) {
  if (door == kNone) return kNone;
  const int rank = std::min(random_.below(neighbours_), random_.below(neighbours_ + 1));
  return nearest_[static_cast<std::size_t>(door) * neighbours_ + rank];
}

// Near the door of the job that follows its move in, or of the one that comes before its move out.
int DoorPlaces::door_on_the_way(int trailer) {
  const auto [visit, first, last, old_door] = doors_.trailer(trailer);
  const int job = random_.chance(50) ? table_[first].next : table_[last].previous;
  const int other = job != kNone && table_.rules().is_job(job) ? doors_.trailer_of(job) : kNone;
  return door_near(doors_[other == kNone ? trailer : other].door);
}

// The nearest of a few.
int DoorPlaces::door_near_slot(int trailer) {
  int best = any_door(trailer);
  Millis least = doors_.moving_time(trailer, best);
  for (int tries = random_.below(kDoorTries); tries > 0; --tries) {
    const int door = any_door(trailer);
    const Millis moving = doors_.moving_time(trailer, door);
    if (moving < least) std::tie(best, least) = std::pair(door, moving);
  }
  return best;
}

// Of a few, the one at which it would overlap least with other trailers.
int DoorPlaces::free_door(int trailer, Millis time) {
  const Millis stay = doors_.trailer(trailer).visit->stay;
  int best = kNone;
  Millis least = kNever;
  for (int tries = 0; tries < kDoorTries && least > 0; ++tries) {
    const int door = any_door(trailer);
    const int ahead = times_.last_by(door, time);
    const Millis docks = std::max(time, times_.free_for(trailer, ahead));
    const Millis overlap = docks - time + times_.push(docks + stay, doors_[ahead].next);
    if (overlap < least) std::tie(best, least) = std::pair(door, overlap);
    solution_.add_work(1);
  }
  return best;
}

int DoorPlaces::door_for(int trailer, Millis time) {
  const auto [visit, first, last, old_door] = doors_.trailer(trailer);
  const int own = doors_[trailer].door;
  const int preferred = old_door == kNone ? booked_door(*visit) : old_door;
  if (preferred != own && doors_.fits(trailer, preferred) && random_.chance(15)) return preferred;
  const int pick = random_.below(100);
  const int door = pick < 25   ? door_on_the_way(trailer)
                   : pick < 45 ? door_near(own)
                   : pick < 70 ? door_near_slot(trailer)
                               : free_door(trailer, time);
  return doors_.fits(trailer, door) ? door : kNone;
}

}  // namespace yardplan::routes
