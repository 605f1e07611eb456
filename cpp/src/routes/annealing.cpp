#include "routes/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "support/require.hpp"

namespace yardplan::routes {
namespace {

constexpr int kMovesForAJob = 4;  // in a row, while its neighbours are in the cache
constexpr int kWorkForAMove = 3;
constexpr int kLevels = 64;        // of temperature
constexpr int kAimedPercent = 97;  // of moves, while rules are broken
constexpr int kUnpressedPercent = 30;
constexpr int kWorkBetweenUpdates = 8;  // for each job
constexpr int kQuenchedLevels = 4;
constexpr int kSampledMoves = 2000;

// The factor that takes `from` to `to` in kLevels steps. Square roots are exact on every platform.
double step_between(double from, double to) {
  double ratio = to / from;
  for (int levels = kLevels; levels > 1; levels /= 2) ratio = std::sqrt(ratio);
  return ratio;
}

}  // namespace

void Snapshot::take(const Timetable& table, const Cost& cost) {
  const Rules& rules = table.rules();
  next_.resize(rules.jobs() + rules.routes());
  for (int stop = 0; stop < static_cast<int>(next_.size()); ++stop) next_[stop] = table[stop].next;
  breaks_.resize(rules.named());
  for (int route = 0; route < rules.named(); ++route) breaks_[route] = table.breaks(route);
  if (table.doors()) berths_ = table.doors()->berths();
  cost_ = cost;
}

Routing Snapshot::routing(const Rules& rules) const {
  Routing result{Routes(rules.routes())};
  for (int route = 0; route < rules.routes(); ++route) {
    for (int job = next_[rules.head(route)]; job != kNone; job = next_[job]) {
      result.routes[route].push_back(job);
    }
  }
  return result;
}

void Snapshot::restore(Timetable& table) const {
  table.set_routes(routing(table.rules()).routes);
  for (int route = 0; route < table.rules().named(); ++route) table.breaks(route) = breaks_[route];
  if (table.doors()) table.doors()->restore(berths_);
}

bool Snapshot::is_beaten_by(const Cost& cost) const {
  if (cost.broken != cost_.broken) return cost.broken < cost_.broken;
  return cost.value < cost_.value - 1e-12 * std::abs(cost_.value);  // the margin ignores rounding
}

Annealing::Annealing(Solution& solution, Screen& screen, Moves& moves, Random& random,
                     std::vector<int> focus)
    : solution_(solution),
      table_(solution.table()),
      screen_(screen),
      moves_(moves),
      random_(random),
      focus_(std::move(focus)),
      by_time_(table_.rules().jobs()),
      rank_(by_time_.size()) {
  std::iota(by_time_.begin(), by_time_.end(), 0);
  if (focus_.empty()) focus_ = by_time_;
}

void Annealing::sort_by_time() {
  const auto is_sooner = [&](int a, int b) {
    return std::pair(table_[a].start, a) < std::pair(table_[b].start, b);
  };
  std::sort(by_time_.begin(), by_time_.end(), is_sooner);
  std::sort(focus_.begin(), focus_.end(), is_sooner);
  for (std::size_t rank = 0; rank < by_time_.size(); ++rank)
    rank_[by_time_[rank]] = static_cast<int>(rank);
  solution_.add_work(static_cast<int>(by_time_.size()));
}

void Annealing::update_screen() {
  screen_.update_pressures();
  next_update_ =
      solution_.work() + kWorkBetweenUpdates * static_cast<std::int64_t>(by_time_.size());
}

// Picks a job near a broken rule, or else the next in time. Aimed moves alone stall on small days,
// and uniform ones alone on large days.
int Annealing::next_job() {
  const std::vector<int>& broken = solution_.broken_jobs();
  if (!broken.empty() && random_.chance(kAimedPercent)) {
    const int job = broken[random_.below(static_cast<int>(broken.size()))];
    const int pick = random_.below(100);
    if (pick < 25) return job;
    if (pick < 35)
      return is_below(table_[job].previous, by_time_.size()) ? table_[job].previous : job;
    const int reach = (pick < 75 ? 2 : 8) * std::min(table_.rules().routes(), 32);
    const int rank = rank_[job] + random_.below(2 * reach + 1) - reach;
    return by_time_[std::clamp(rank, 0, static_cast<int>(by_time_.size()) - 1)];
  }
  // Jobs that are on time and hold up no late one get fewer turns.
  for (;;) {
    if (++turn_ >= focus_.size() * kMovesForAJob) {
      turn_ = 0;
      if (solution_.work() >= next_update_) update_screen();
    }
    const int job = focus_[turn_ / kMovesForAJob];
    if (screen_.is_pressed(job) || random_.chance(kUnpressedPercent)) return job;
  }
}

inline bool Annealing::try_move(int job, const Allowance& allowance, bool leaves_out) {
  ++moves_tried_;
  solution_.add_work(kWorkForAMove);
  const bool proposed =
      leaves_out ? moves_.propose_with_leaving_out(job, allowance) : moves_.propose(job, allowance);
  return proposed && solution_.retime(allowance);
}

void Annealing::run(const Cooling& cooling, Snapshot& best, Pacer& pacer) {
  const auto is_enough = [&](const Cost& cost) {
    return cost.broken == 0 && cost.value <= cooling.enough;
  };
  const auto note_if_better = [&] {
    const Cost cost = solution_.unstressed_cost();
    if (best.is_beaten_by(cost)) best.take(table_, cost);
  };
  note_if_better();
  if (is_enough(best.cost()) || focus_.empty()) return;
  sort_by_time();
  update_screen();

  // A snapshot takes a pass over the jobs, so on a large day only every so often is one taken.
  const int work_between_snapshots = table_.rules().jobs() / 8;
  const std::int64_t began = solution_.work();
  std::int64_t next_snapshot = began;
  const double factor = step_between(cooling.hot, cooling.cold);
  double temperature = cooling.hot;
  double penalty = cooling.penalty;
  // For each broken job. Stress that comes sooner spoils more of a large day than it mends.
  const std::int64_t moves_before_stress = std::clamp(20 * table_.rules().jobs(), 1000, 10'000);
  std::int64_t moves_since_stress = 0;
  for (int level = 1; level <= kLevels; ++level, temperature *= factor) {
    // The last levels are quenched, so that the smallest gains are taken too.
    if (level > kLevels - kQuenchedLevels && !cooling.is_repair) temperature /= 6;
    pacer.set_done(std::min(0.99, static_cast<double>(solution_.work()) / expected_work_));
    bool was_valid = solution_.cost().broken == 0;
    while (solution_.work() < began + cooling.work * level / kLevels) {
      const std::int64_t before = solution_.work();
      const int job = next_job();
      if (try_move(job, {temperature * random_.exponential(), penalty}, cooling.leaves_out)) {
        solution_.keep();
        was_valid |= solution_.cost().broken == 0;
        if (is_enough(solution_.cost())) return note_if_better();
        if (solution_.work() >= next_snapshot && best.is_beaten_by(solution_.cost())) {
          note_if_better();
          next_snapshot = solution_.work() + work_between_snapshots;
        }
      } else {
        solution_.undo();
      }
      if (cooling.is_repair &&
          ++moves_since_stress >
              moves_before_stress * static_cast<int>(solution_.broken_jobs().size())) {
        solution_.stress_broken_jobs();
        moves_since_stress = 0;
      }
      pacer.advance(4 * (solution_.work() - before));
    }
    note_if_better();
    if (cooling.is_repair) continue;
    penalty = was_valid
                  ? std::max(penalty / 1.2,
                             cooling.penalty * std::max(temperature, cooling.cold) / cooling.hot)
                  : penalty * 1.3;
  }
}

double Annealing::small_step() {
  std::vector<double> steps;
  const int samples = std::min(kSampledMoves, 40 * focus_size());
  for (int sample = 0; sample < samples; ++sample) {
    const int job = focus_[random_.below(focus_size())];
    // Any cost is allowed, but no broken rule: the penalty is higher than the limit.
    if (try_move(job, {1e250, 1e260}, false) && solution_.change().value > 0) {
      steps.push_back(solution_.change().value);
    }
    solution_.undo();
  }
  std::sort(steps.begin(), steps.end());
  return steps.empty() ? 0 : steps[steps.size() / 4];
}

}  // namespace yardplan::routes
