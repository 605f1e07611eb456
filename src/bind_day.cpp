#include <utility>

#include "day_builder.hpp"

namespace yardplan::bindings {
namespace {

// A route is stored for each, so the Python side never asks for more than could have work.
constexpr int kMostInterchangeable = 1 << 24;

template <class Pair>
std::vector<Pair> pairs_of(const DayBuilder::Integers& rows) {
  const auto* ends = entries(rows, {-1, 2});
  std::vector<Pair> pairs(rows.shape(0));
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    pairs[k] = {narrow(ends[2 * k]), narrow(ends[2 * k + 1])};
  }
  return pairs;
}

std::vector<Wait> waits_in(const DayBuilder::Integers& rows) {
  const auto* row = entries(rows, {-1, 3});
  std::vector<Wait> waits(rows.shape(0));
  for (Wait& wait : waits) {
    wait = {narrow(row[0]), narrow(row[1]), row[2]};
    row += 3;
  }
  return waits;
}

template <class T>
py::ssize_t length(const std::vector<T>& values) {
  return static_cast<py::ssize_t>(values.size());
}

}  // namespace

DayBuilder::DayBuilder(Array<Drive> table, Drive longest, Millis horizon_start)
    : drives(std::move(table)) {
  const int places = narrow(drives.shape(0));
  day.travel = {entries(drives, {places, places + py::ssize_t{1}}), places, longest};
  day.horizon_start = horizon_start;
}

void DayBuilder::set_jobs(const Integers& start, const Integers& end, const Array<double>& weight,
                          const Integers& origin, const Integers& destination) {
  const py::ssize_t jobs = start.size();
  const auto* starts = entries(start, {jobs});
  const auto* ends = entries(end, {jobs});
  const auto* weights = entries(weight, {jobs});
  const auto* origins = entries(origin, {jobs});
  const auto* destinations = entries(destination, {jobs});
  day.jobs.resize(jobs);
  for (py::ssize_t j = 0; j < jobs; ++j) {
    day.jobs[j] = {starts[j], ends[j], weights[j], narrow(origins[j]), narrow(destinations[j])};
  }
}

void DayBuilder::set_ranks(const Integers& rank) {
  const auto* ranks = entries(rank, {length(day.jobs)});
  for (Job& job : day.jobs) job.rank = narrow(*ranks++);
}

void DayBuilder::set_spotters(const Integers& available, const Integers& place) {
  const auto* times = entries(available, {-1});
  const auto* places = entries(place, {available.size()});
  day.spotters.resize(available.size());
  for (py::ssize_t s = 0; s < available.size(); ++s) {
    day.spotters[s] = {times[s], narrow(places[s])};
  }
}

void DayBuilder::set_appointments(const Integers& rows) {
  const auto* row = entries(rows, {-1, 7});
  day.appointments.resize(rows.shape(0));
  for (Appointment& visit : day.appointments) {
    visit = {narrow(row[0]), narrow(row[1]), narrow(row[2]), row[3], row[4], row[5], row[6] != 0};
    row += 7;
  }
}

void DayBuilder::set_doors(const Integers& places, const Integers& closed, const Integers& choices,
                           const Lists& allowed) {
  const auto* place = entries(places, {-1});
  day.doors.assign(places.size(), {});
  for (Door& door : day.doors) door.place = narrow(*place++);
  const auto* row = entries(closed, {-1, 3});
  for (py::ssize_t k = 0; k < closed.shape(0); ++k, row += 3) {
    day.doors.at(narrow(row[0])).closed.push_back({row[1], row[2]});
  }
  row = entries(choices, {length(day.appointments), 6});
  for (Appointment& visit : day.appointments) {
    visit.booked = narrow(row[0]);
    visit.allowed = allowed.at(narrow(row[1]));
    if (row[2] != -kNever) visit.planned = row[2];
    visit.ready = row[3];
    if (row[4] >= 0) visit.early = row[4];
    visit.docked = row[5] != 0;
    row += 6;
  }
}

void DayBuilder::set_loaded_drives(Array<Drive> table, Drive longest) {
  const int places = day.travel.places;
  day.loaded = {entries(table, {places, places + py::ssize_t{1}}), places, longest};
  loaded_drives = std::move(table);
}

void DayBuilder::set_links(const Integers& forbidden, const Integers& settled) {
  day.forbidden = pairs_of<Link>(forbidden);
  day.settled = pairs_of<Link>(settled);
}

void DayBuilder::set_fleet(int interchangeable, bool may_leave_out, const Integers& pins) {
  if (interchangeable > kMostInterchangeable) throw py::value_error("there are too many routes");
  day.interchangeable = interchangeable;
  day.may_leave_out = may_leave_out;
  day.pins = pairs_of<Pin>(pins);
}

void DayBuilder::set_job_rules(const Integers& earliest, const Integers& waits,
                               const Integers& inferred_waits) {
  const auto* times = entries(earliest, {length(day.jobs)});
  day.earliest.assign(times, times + day.jobs.size());
  day.waits = waits_in(waits);
  day.inferred_waits = waits_in(inferred_waits);
}

void DayBuilder::set_shifts(const Integers& until, const Integers& breaks) {
  const auto* ends = entries(until, {length(day.spotters)});
  for (Spotter& spotter : day.spotters) {
    spotter.until = *ends++;
    spotter.breaks.clear();
  }
  const auto* row = entries(breaks, {-1, 4});
  for (py::ssize_t k = 0; k < breaks.shape(0); ++k, row += 4) {
    day.spotters.at(narrow(row[0])).breaks.push_back({row[1], row[2], row[3]});
  }
}

void DayBuilder::set_skills(Lists needs, Lists skills) {
  if (skills.size() != day.spotters.size()) throw py::value_error("each spotter needs its skills");
  day.needs = std::move(needs);
  for (std::size_t s = 0; s < skills.size(); ++s) day.spotters[s].skills = std::move(skills[s]);
}

void bind_day(py::module_& module) {
  py::class_<DayBuilder>(module, "DayBuilder", py::is_final())
      .def(py::init<Array<Drive>, Drive, Millis>(), exact("drives"), py::arg("longest"),
           py::arg("horizon_start"))
      .def("set_jobs", &DayBuilder::set_jobs, exact("start"), exact("end"), exact("weight"),
           exact("origin"), exact("destination"))
      .def("set_ranks", &DayBuilder::set_ranks, exact("rank"))
      .def("set_spotters", &DayBuilder::set_spotters, exact("available"), exact("place"))
      .def("set_appointments", &DayBuilder::set_appointments, exact("rows"))
      .def("set_doors", &DayBuilder::set_doors, exact("places"), exact("closed"), exact("choices"),
           py::arg("allowed"))
      .def("set_loaded_drives", &DayBuilder::set_loaded_drives, exact("drives"), py::arg("longest"))
      .def("set_links", &DayBuilder::set_links, exact("forbidden"), exact("settled"))
      .def("set_fleet", &DayBuilder::set_fleet, py::arg("interchangeable"),
           py::arg("may_leave_out"), exact("pins"))
      .def("set_job_rules", &DayBuilder::set_job_rules, exact("earliest"), exact("waits"),
           exact("inferred_waits"))
      .def("set_shifts", &DayBuilder::set_shifts, exact("until"), exact("breaks"))
      .def("set_skills", &DayBuilder::set_skills, py::arg("needs"), py::arg("skills"));
}

}  // namespace yardplan::bindings
