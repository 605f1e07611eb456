#include "solve/link_costs.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "support/pacer.hpp"

namespace yardplan::solving {
namespace {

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

}  // namespace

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
    default:
      return std::nullopt;
  }
}

}  // namespace yardplan::solving
