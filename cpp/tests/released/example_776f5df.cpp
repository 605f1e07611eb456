// Plans a small day: first the smallest fleet, then the greatest sum of buffers above a floor.
#include <iostream>
#include <vector>

#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"
#include "yardplan/plan.hpp"

int main() {
  enum Place { kDoor1, kDoor2, kParking, kPlaces };
  constexpr double kDriveSeconds[kPlaces * kPlaces] = {0,  20, 60,  //
                                                       20, 0,  45,  //
                                                       60, 45, 0};
  std::vector<yardplan::Drive> drives(kPlaces * (kPlaces + 1));  // must outlive the networks

  yardplan::Day day;
  day.travel = yardplan::tabulate_drives(kDriveSeconds, kPlaces, drives.data()).table;
  day.jobs = {
      // start and end in milliseconds, weight, origin, destination
      {0, 200'000, 1, kParking, kDoor1},         {120'000, 300'000, 2, kParking, kDoor2},
      {420'000, 600'000, 1, kDoor1, kParking},   {540'000, 720'000, 3, kDoor2, kParking},
      {900'000, 1'100'000, 1, kParking, kDoor1}, {960'000, 1'140'000, 2, kParking, kDoor2},
  };

  // Every link is to have a minute of buffer for each unit of its job's weight.
  constexpr double kFloor = 60;

  // A day without spotters is short of exactly the smallest fleet.
  const yardplan::Network without_spotters(day);
  day.interchangeable = yardplan::Matcher(without_spotters).match(kFloor);

  const yardplan::Network network(day);
  yardplan::Assignment assignment(network, yardplan::LinkCost{});  // max-sum
  assignment.solve(kFloor);
  const yardplan::Plan plan = yardplan::plan_of(day, assignment.sources());

  std::cout << plan.routes.size() << " spotters\n";
  for (const std::vector<int>& route : plan.routes) {
    std::cout << "route:";
    for (const int job : route) std::cout << ' ' << job;
    std::cout << '\n';
  }
  std::cout << "F_sum " << plan.buffer_sum << " s, F_min " << plan.buffer_min << " s\n";
}
