#include "routes/cost_evaluator.hpp"

#include <cmath>

namespace yardplan::routes {
namespace {

// Ties between equal buffers go to the shorter drive, and ties in shortfall to the wider buffers.
constexpr double kDrivingShare = 1e-9;
constexpr double kPenaltyShare = 1e-3;
// Under delays no floor is raised, so a shorter scale makes the penalty attend to the least
// buffers.
constexpr double kTieBreakScale = 0.2;
// A breach's fixed part, and where its steep part ends, in lengths of a typical job.
constexpr double kStep = 0.125;
constexpr double kKnee = 0.5;

Millis typical_job(const Rules& rules) {
  double total = 0;
  for (int job = 0; job < rules.jobs(); ++job) {
    const Drive drive = rules.drive((job + rules.jobs() / 2) % rules.jobs(), job);
    total += static_cast<double>(rules[job].length);
    // The drive is capped, since some users write a huge one to mean that there is no route.
    total += static_cast<double>(std::clamp<Millis>(drive, 0, 10 * rules[job].length + 60'000));
  }
  return total < rules.jobs() ? 1000 : static_cast<Millis>(total / std::max(1, rules.jobs()));
}

// The time that the fleet has for each job, which is about a typical buffer.
double natural_scale(const Rules& rules) {
  Millis first = kNever;
  Millis last = -kNever;
  for (int job = 0; job < rules.jobs(); ++job) {
    first = std::min(first, rules[job].due);
    last = std::max(last, rules[job].due + rules[job].length);
  }
  const double share = std::min(1.0, rules.routes() / std::max(1.0, 1.0 * rules.jobs()));
  return std::max(1000.0, static_cast<double>(last - first) * share);
}

// The fewest milliseconds whose rating reaches the floor.
Millis buffer_for(double floor, double weight) {
  if (!(floor * weight * 1000 < static_cast<double>(kNever))) return kNever;
  double buffer = std::max(0.0, std::floor(floor * weight * 1000) - 1);
  while (rating(buffer, weight) < floor) ++buffer;
  return static_cast<Millis>(buffer);
}

}  // namespace

CostEvaluator::CostEvaluator(const Rules& rules, const SearchOptions& options,
                             const Scenarios* scenarios)
    : rules_(rules),
      options_(options),
      scenarios_(scenarios),
      kernels_(kernels_for(options.width)),
      unit_(std::max<Millis>(1, typical_job(rules))),
      step_(1 + static_cast<Millis>(kStep * static_cast<double>(unit_))),
      knee_(static_cast<Millis>(kKnee * static_cast<double>(unit_))),
      mean_weight_(yardplan::mean_weight(rules.day())),
      scale_(options.scale > 0 ? options.scale * 1000 : natural_scale(rules)),
      least_buffer_(rules.jobs()) {}

void CostEvaluator::aim_at(const Goal& goal) {
  if (goal.floor != goal_.floor) {
    for (int job = 0; job < rules_.jobs(); ++job) {
      least_buffer_[job] = buffer_for(goal.floor, rules_[job].weight);
    }
  }
  goal_ = goal;
  stress_.assign(rules_.jobs() + rules_.routes(), 1);
  change_cost_ = options_.old_route.empty() ? 0 : goal.change_factor * options_.change_cost * 1000;
  stability_ = options_.old_source.empty() ? 0 : goal.change_factor * options_.stability * 1000;
}

bool CostEvaluator::may_be_negative() const {
  return goal_.measure == Measure::buffer_gain || goal_.measure == Measure::own_cost;
}

Cost CostEvaluator::without_route(const Timetable& table, int job, const Visit& visit) const {
  const Stop& stop = rules_[job];
  const DoorOrder& doors = *table.doors();
  Cost cost{stress_[job] * breach(doors.lacks_door(job) ? unit_ : visit.start - stop.latest)};
  if (counts_lateness()) {
    const double waiting = static_cast<double>(std::max<Millis>(visit.start - stop.due, 0));
    cost.value = lateness_weight(table, job) * waiting + doors.charge_of(job, visit.start);
  }
  return cost;
}

// Balanced's penalty times its scale, so that a job's first millisecond of buffer saves its weight.
double CostEvaluator::penalty(int job, const Visit& visit, double scale) const {
  const double buffer = static_cast<double>(std::max<Millis>(visit.buffer, 0));
  return rules_[job].weight * scale * decay(buffer / scale);
}

double CostEvaluator::link_value(int before, int job, const Visit& visit) const {
  const double weight = rules_[job].weight;
  const double buffer = static_cast<double>(std::max<Millis>(visit.buffer, 0));
  const double driving = std::max<Drive>(visit.drive, 0);
  const bool is_link = rules_.source(before) != kFirst;
  switch (goal_.measure) {
    case Measure::buffer_gain:
      return -weight * buffer;
    case Measure::penalty:
      return is_link ? penalty(job, visit, scale_) + kDrivingShare * mean_weight_ * driving : 0;
    case Measure::delayed_lateness:
      return is_link && goal_.tie_break > 0
                 ? goal_.tie_break * penalty(job, visit, kTieBreakScale * scale_)
                 : 0;
    case Measure::shortfall: {
      if (!is_link) return 0;
      const double wanted = options_.highest_floor * weight * 1000;
      const double missing = std::isfinite(wanted) ? std::max(wanted - buffer, 0.0) : 0;
      return missing + kPenaltyShare * penalty(job, visit, scale_) / mean_weight_;
    }
    case Measure::expected_delay: {
      if (!rules_.is_job(before)) return 0;
      const double passed_on =
          kernels_.lateness(scenarios_->delays(before), scenarios_->delays(job),
                            scenarios_->row_size(), buffer / 1000);
      return 1000 * weight * passed_on / scenarios_->runs();
    }
    case Measure::own_cost:
      return 1000 * own_cost(before, job, visit);
    case Measure::driving:
      return driving;
    default:
      return 0;
  }
}

}  // namespace yardplan::routes
