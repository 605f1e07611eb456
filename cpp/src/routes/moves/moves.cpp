#include "routes/moves/moves.hpp"

#include <array>

namespace yardplan::routes {
namespace {

// Moves that mend one rule. Each that applies to the job is tried first, with its own odds.
constexpr std::array kRepairs{&kFollowForced};
// The other moves, whose odds add up to 100. One that does not apply yields to the next.
constexpr std::array kImprovements{&kReorder, &kExchangeFew, &kRotateThree, &kExchangeStretches};

int Odds::* kind_of_day(const MoveContext& context) {
  if (context.table.has_fixed_starts()) return &Odds::at_fixed_times;
  return context.solution.evaluator().expects_queues() ? &Odds::in_queues : &Odds::near_own_times;
}

}  // namespace

Moves::Moves(Solution& solution, Screen& screen, Random& random)
    : context_(solution, screen, random),
      breaks_(solution, random),
      leaving_out_(solution, context_.rewirer, context_.places, random) {
  if (context_.table.doors()) doors_.emplace(context_);
}

bool Moves::propose_with_leaving_out(int job, const Allowance& allowance) {
  if (context_.table.is_live_load(job)) return propose(job, allowance);
  if (context_.table[job].route == kNone) {
    return leaving_out_.take_in(job) && (!doors_ || doors_->dock(job));
  }
  if (context_.random.chance(LeavingOut::kOdds)) return leaving_out_.leave_out(job);
  return propose(job, allowance);
}

bool Moves::propose(int job, const Allowance& allowance) {
  if (doors_ && doors_->is_next(job)) return doors_->propose(job, allowance);
  if (context_.table[job].route == kNone) return false;
  if (breaks_.supports(job) && context_.random.chance(BreakMoves::kOdds)) {
    return breaks_.move_near(job);
  }
  const RouteMove* move = pick(job);
  if (move == nullptr) return false;
  const Rewiring rewiring = move->propose(context_, job, allowance);
  if (rewiring.count == 0 || !context_.screen.passes(rewiring, job, allowance)) return false;
  for (const Splice& splice : rewiring) {
    if (!context_.solution.splice(splice)) return false;
  }
  if (!context_.table.has_fixed_starts()) return true;
  for (const Splice& splice : rewiring) breaks_.refit(splice);
  return true;
}

const RouteMove* Moves::pick(int job) {
  const auto kind = kind_of_day(context_);
  for (const RouteMove* move : kRepairs) {
    if (move->supports(context_, job) && context_.random.chance(move->odds.*kind)) return move;
  }
  std::size_t drawn = 0;
  for (int roll = context_.random.below(100); drawn + 1 < kImprovements.size(); ++drawn) {
    if ((roll -= kImprovements[drawn]->odds.*kind) < 0) break;
  }
  for (std::size_t turn = 0; turn < kImprovements.size(); ++turn) {
    const RouteMove* move = kImprovements[(drawn + turn) % kImprovements.size()];
    if (move->supports(context_, job)) return move;
  }
  return nullptr;
}

}  // namespace yardplan::routes
