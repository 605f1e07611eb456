// Plans a small day with the fewest spotters, so that its tightest link is as safe as it can be.
#include <iostream>

#include "yardplan/solve.hpp"

int main() {
  enum Place { kDoor1, kDoor2, kParking, kPlaces };
  yardplan::Day day;
  day.set_drives({0, 20, 60, 20, 0, 45, 60, 45, 0}, kPlaces);  // seconds, row by row
  day.jobs = {
      // start and end in milliseconds, weight, origin, destination
      {0, 200'000, 1, kParking, kDoor1},         {120'000, 300'000, 2, kParking, kDoor2},
      {420'000, 600'000, 1, kDoor1, kParking},   {540'000, 720'000, 3, kDoor2, kParking},
      {900'000, 1'100'000, 1, kParking, kDoor1}, {960'000, 1'140'000, 2, kParking, kDoor2},
  };
  day.interchangeable = yardplan::min_fleet(day);

  const yardplan::Solution plan = yardplan::solve(day, {yardplan::Objective::max_min});

  for (const auto& route : plan.routes) {
    std::cout << "route:";
    for (const int job : route) std::cout << ' ' << job;
    std::cout << '\n';
  }
  std::cout << "F_min " << plan.buffer_min << " s\n";
}
