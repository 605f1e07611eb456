#include "assignment/equal_weights.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "assignment/time_space_flow.hpp"
#include "assignment/time_space_network.hpp"

namespace yardplan {
namespace {

// With more places than these allow, lines by place save too little, and an auction is quicker.
constexpr int kJobsPerPlace = 6;
constexpr int kPairsOfPlacesPerJob = 16;
constexpr std::int64_t kMostArcs = 24'000'000;  // of 8 bytes each

// Splits the flow into links. In each line, whoever has waited longest goes first.
std::vector<int> columns_by_row(const Market& market, const TimeSpaceNetwork& graph,
                                const TimeSpaceFlow& flow) {
  // The columns that arrive at each row's node, as lists linked through `next`.
  std::vector<int> first(graph.rows, Network::kNone);
  std::vector<int> next(market.network().columns());
  int oldest = graph.rows;
  for (int node = graph.rows; node < graph.nodes(); ++node) {
    for (int index = flow.first_load(node); index != flow.kNone; index = flow.load(index).next) {
      for (int unit = 0; unit < flow.load(index).units; ++unit) {
        while (flow.is_spare(oldest)) ++oldest;
        const int column = graph.member[oldest++];
        next[column] = std::exchange(first[flow.load(index).tail], column);
      }
    }
  }

  std::vector<int> queue;
  std::vector<int> column_of(graph.rows);
  for (int node = 0; node < graph.rows; ++node) {
    if (graph.begins_line[node])
      queue.insert(queue.end(), flow.waiting(node), market.start_column());
    for (int column = first[node]; column != Network::kNone; column = next[column]) {
      queue.push_back(column);
    }
    column_of[graph.member[node]] = queue[node];
  }
  return column_of;
}

}  // namespace

bool suits_time_space_flow(const Network& network, const LinkCost& cost) {
  if (cost.kind != LinkCost::Kind::buffer_gain || cost.cap < kInfinity || !cost.offers.empty() ||
      network.common_weight() == 0 || network.starts() == network.rows() ||
      network.may_leave_out()) {
    return false;
  }
  for (int r = 0; r < network.rows(); ++r) {
    const Network::ColumnList forbidden = network.forbidden(r);
    if (forbidden.first != forbidden.last) return false;
  }
  const std::int64_t places = count_arrival_places(network);
  return places * kJobsPerPlace <= network.rows() &&
         places * places <= kPairsOfPlacesPerJob * network.rows() &&
         places * network.rows() <= kMostArcs;
}

Work solve_as_time_space_flow(Market& market, Holdings& holdings, Pacer& pacer) {
  const Network& network = market.network();
  const double weight = network.common_weight();
  TimeSpaceNetwork graph(market, pacer);
  const TimeSpaceFlow flow(network, graph, pacer);

  std::vector<double> prices(network.columns(), 0);
  for (int node = graph.rows; node < graph.nodes(); ++node) {
    const int column = graph.member[node];
    if (flow.is_spare(node)) {
      holdings.spare.push_back(column);
      holdings.holder_of[column] = Holdings::kEnds;
    } else {
      prices[column] = weight * (flow.potential(node) - network.ready()[column]);
    }
  }
  market.open_at(prices, weight * (flow.start_potential() - network.horizon_start()));

  holdings.column_of = columns_by_row(market, graph, flow);
  for (int r = 0; r < network.rows(); ++r) {
    const int column = holdings.column_of[r];
    const bool is_first = column == market.start_column();
    holdings.holder_of[column] = r;
    holdings.cost_of[r] = is_first ? market.start_cost(r) : -weight * network.buffer(r, column);
  }
  return flow.work();
}

}  // namespace yardplan
