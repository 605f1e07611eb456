#include "solve/link_costs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

#include "routes/set_aside.hpp"
#include "solve/no_plan.hpp"
#include "support/pacer.hpp"
#include "support/require.hpp"

namespace yardplan::solving {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

LinkCost formula(LinkCost::Kind kind, double scale = 1) {
  LinkCost cost;
  cost.kind = kind;
  cost.scale = scale;
  return cost;
}

LinkCost looked_up(CostTable table) {
  LinkCost cost = formula(LinkCost::Kind::table);
  cost.table = std::make_shared<const CostTable>(std::move(table));
  return cost;
}

CostTable empty_drives(const Network& network, const Poll& poll) {
  CostTable table(network);
  Pacer pacer(poll);
  for (int r = 0; r < network.rows(); ++r) {
    const Network::Row& row = network.row(r);
    for (int column = 0; column < row.reach; ++column) {
      table.set(r, column, std::max(row.drives[network.places()[column]], 0));
    }
    pacer.set_done(static_cast<double>(r) / network.rows());
    pacer.advance(row.reach);
  }
  return table;
}

// Calls visit(row, column, cost) for each link between two jobs that leaves time enough.
template <class Visit>
void for_each_own_cost(const Network& network, const OwnCost& cost, const Poll& poll, Visit visit) {
  Pacer pacer(poll);
  for (int r = 0; r < network.rows(); ++r) {
    const Network::Row& row = network.row(r);
    for (int column = 0; column < row.reach; ++column) {
      const double buffer = network.buffer(r, column);
      if (buffer < 0 || network.source(column) >= network.jobs()) continue;
      visit(r, column, cost.of(network.source(column), row.job, buffer / 1000));
    }
    pacer.set_done(static_cast<double>(r) / network.rows());
    pacer.advance(64 * (row.reach + 16));  // the caller's function may be slow
  }
}

CostTable own_costs(const Network& network, const OwnCost& cost, const Poll& poll) {
  CostTable table(network);
  for_each_own_cost(network, cost, poll, [&](int r, int column, double amount) {
    if (amount == kInfinity) return;
    require(std::abs(amount) <= LinkCost::kGreatest, "an own cost is out of range");
    table.set(r, column, amount);
  });
  return table;
}

}  // namespace

void forbid_infinite_costs(Day& day, const OwnCost& cost, Progress& progress) {
  const Network network(day, progress.step(0.02));
  for (const Link& link : day.settled) {
    if (routes::sets_aside(link) || link.before >= network.jobs()) continue;
    const Job& before = day.jobs[link.before];
    const Job& job = day.jobs[link.after];
    const Drive drive = day.travel.to(job.origin)[before.destination];
    const auto buffer = static_cast<double>(job.start - before.end - drive);
    if (drive != kNoRoute && buffer >= 0 &&
        cost.of(link.before, link.after, buffer / 1000) == kInfinity) {
      throw unkept_link(link.after, "costs infinity");
    }
  }
  for_each_own_cost(network, cost, progress.step(0.3), [&](int r, int column, double amount) {
    if (amount == kInfinity) day.forbidden.push_back({network.source(column), network.row(r).job});
  });
}

std::optional<LinkCost> link_cost(const Network& network, const SolveOptions& options,
                                  Progress& progress) {
  switch (options.objective) {
    case Objective::max_sum:
      return formula(LinkCost::Kind::buffer_gain);
    case Objective::balanced:
      return formula(LinkCost::Kind::penalty, options.scale * 1000);
    case Objective::expected_delay:
      return looked_up(expected_delay(network, options.delays.seconds, options.delays.runs,
                                      options.width, progress.step(0.5)));
    case Objective::least_driving:
      return looked_up(empty_drives(network, progress.step(0.2)));
    case Objective::least_cost:
      return looked_up(own_costs(network, options.own_cost, progress.step(0.5)));
    default:
      return std::nullopt;
  }
}

}  // namespace yardplan::solving
