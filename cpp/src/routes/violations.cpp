#include "routes/violations.hpp"

#include <algorithm>

#include "model/door_choice.hpp"
#include "routes/job_rules.hpp"

namespace yardplan::routes {
namespace {

using Rule = Violation::Rule;

class Inspector {
 public:
  explicit Inspector(const Timetable& table) : table_(table), rules_(table.rules()) {}

  std::vector<Violation> inspect() {
    for (int route = 0; route < rules_.routes(); ++route) {
      for (int job = table_[rules_.head(route)].next; job != kNone; job = table_[job].next) {
        inspect_link(job);
        inspect_times(job);
        inspect_spotter(job);
      }
    }
    inspect_doors();
    inspect_choice_of_doors();
    inspect_left_out();
    return std::move(found_);
  }

 private:
  void add(Rule rule, int job, int other = kNone, Millis by = 0) {
    found_.push_back({rule, job, table_[job].route, other, by});
  }

  bool is_done(int job) const { return table_[job].route != kNone; }

  void inspect_link(int job) {
    const int before = table_[job].previous;
    const Source source = rules_.source(before);
    const Visit visit = table_.visit(job);
    const Millis missing = table_.end(before) + visit.drive - visit.start;
    if (visit.drive != kNoRoute && missing > 0) add(Rule::too_soon, job, source, missing);
    if (visit.buffer < 0 && visit.breaks_taken > table_[before].breaks_taken) {
      const PlannedBreak& pause = table_.breaks(table_[job].route)[visit.breaks_taken - 1];
      add(Rule::break_missed, job, pause.number, -visit.buffer);
    }
    check_job_rules(table_, job, visit, [&](Rule rule, int other, Millis by) {
      // The search charges the move out, but the fault is that of the move in.
      rule == Rule::door ? add(rule, other, job) : add(rule, job, other, by);
    });
  }

  void inspect_times(int job) {
    const Millis start = table_[job].start;
    const Day& day = rules_.day();
    const Millis earliest = day.earliest.empty() ? rules_[job].due : day.earliest[job];
    if (start < earliest) add(Rule::earliest, job, kNone, earliest - start);
    for (const WaitArc& wait : rules_.waits_of(job)) {
      const Millis missing = table_[wait.job].start + wait.gap - start;
      if (missing > 0 && is_done(wait.job)) add(Rule::wait, job, wait.job, missing);
    }
  }

  void inspect_spotter(int job) {
    const int route = table_[job].route;
    if (rules_.may_do(route, job)) return;
    if (rules_.pin(job) != kNone && rules_.pin(job) != route) add(Rule::pin, job, rules_.pin(job));
    const Day& day = rules_.day();
    if (day.needs.empty()) return;
    const std::vector<int> none;
    const std::vector<int>& held = route < rules_.named() ? day.spotters[route].skills : none;
    for (const int skill : day.needs[job]) {
      if (std::find(held.begin(), held.end(), skill) == held.end()) add(Rule::skill, job, skill);
    }
  }

  // What the waits do not show: live loads, and the trailer before one that is left out.
  void inspect_doors() {
    if (rules_.doors().empty()) return;
    std::vector<bool> are_done(rules_.jobs());
    for (int job = 0; job < rules_.jobs(); ++job) are_done[job] = is_done(job);
    for (const auto [job, other, missing] : rules_.doors().clashes(table_.starts(), are_done, 1)) {
      if (rules_.waits_for(job, other)) continue;
      add(other == kNone ? Rule::live_load : Rule::wait, job, other, missing);
    }
  }

  void inspect_choice_of_doors() {
    const Day& day = rules_.day();
    if (!day.chooses_doors()) return;
    for (const Clash& clash : rules_.doors().dockings_while_closed(table_.starts())) {
      if (is_done(clash.job)) add(Rule::closed, clash.job, kNone, clash.missing);
    }
    for (const Appointment& visit : day.appointments) {
      if (visit.move_in == kNone || !is_done(visit.move_in)) continue;
      if (!fits(day, visit, visit.door)) add(Rule::unfit_door, visit.move_in);
    }
  }

  void inspect_left_out() {
    for (int job = 0; job < rules_.jobs(); ++job) {
      const bool is_forced = rules_[job].forced != kNone && !rules_.is_set_aside(job);
      if (is_forced && !is_done(job)) add(Rule::forced, job, rules_[job].forced);
    }
    for (const auto [first, second] : rules_.together()) {
      if (!is_done(first) && is_done(second)) add(Rule::together, first, second);
      if (!is_done(second) && is_done(first)) add(Rule::together, second, first);
    }
  }

  const Timetable& table_;
  const Rules& rules_;
  std::vector<Violation> found_;
};

}  // namespace

std::vector<Violation> violations(const Timetable& table) { return Inspector(table).inspect(); }

}  // namespace yardplan::routes
