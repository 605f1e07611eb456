#include "assignment/time_space_flow.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

namespace yardplan {
namespace {

constexpr Millis kUnreached = std::numeric_limits<Millis>::max();
constexpr Millis kDeadEnd = std::numeric_limits<Millis>::min();

Millis typical_drive(const TimeSpaceNetwork& graph) {
  Millis sum = 0;
  int count = 0;
  for (std::size_t arc = 0; arc < graph.arcs.size(); arc += graph.arcs.size() / 256 + 1, ++count) {
    sum += graph.arcs[arc].drive;
  }
  return sum / std::max(count, 1);
}

}  // namespace

TimeSpaceFlow::TimeSpaceFlow(const Network& network, const TimeSpaceNetwork& graph, Pacer& pacer)
    : network_(network),
      graph_(graph),
      pacer_(pacer),
      starts_(graph.nodes()),
      ends_(starts_ + 1),
      nodes_(ends_ + 1),
      potentials_(nodes_.size(), 0),
      path_costs_(nodes_.size(), kUnreached) {
  open();
  send_all();
}

// The ends take the latest columns, which is best until some row needs one of them.
void TimeSpaceFlow::open() {
  const int first_spare = network_.columns() - network_.spare_columns();
  const Millis start_worth = typical_drive(graph_) + 1;  // a start saves about one drive
  for (int first = 0, last = 0; first < graph_.rows; first = last) {
    do nodes_[last++].excess = 1;
    while (!graph_.begins_line[last]);
    Millis shortest_drive = start_worth - 1;
    for (int arc = graph_.first_arc[first]; arc < graph_.first_arc[last]; ++arc) {
      shortest_drive = std::min<Millis>(shortest_drive, graph_.arcs[arc].drive);
    }
    std::fill(potentials_.begin() + first, potentials_.begin() + last, shortest_drive);
    row_lines_.push_back(first);
  }
  for (int node = graph_.rows; node < graph_.nodes(); ++node) {
    nodes_[node].is_spare = graph_.member[node] >= first_spare;
    nodes_[node].excess = nodes_[node].is_spare ? 0 : -1;
  }
  nodes_[starts_].excess = -network_.starts();
  potentials_[starts_] = start_worth;
  potentials_[ends_] =
      -static_cast<Millis>(network_.ready()[std::min(first_spare, network_.columns() - 1)]);
}

// Most rows find a column at their shortest drive, and those go first. In order of time, the others
// find free columns near them.
void TimeSpaceFlow::send_all() {
  std::vector<int> roots;
  for (const int node : graph_.node_of_row) {
    if (!send(node, 1)) roots.push_back(node);
  }
  std::fill(path_costs_.begin(), path_costs_.end(), kUnreached);
  for (std::size_t done = 0; done < roots.size(); ++done) {
    pacer_.set_done(static_cast<double>(done) / roots.size());
    if (!send(roots[done], kUnreached)) throw std::domain_error("no plan covers every job");
  }
  work_.augmentations = static_cast<std::int64_t>(roots.size());
}

// Dijkstra's method over reduced costs. Sends the root's unit to the nearest node that lacks one,
// if that is nearer than the horizon. If not, later searches pass over the nodes that it visited.
bool TimeSpaceFlow::send(int root, Millis horizon) {
  shortest_ = horizon;
  target_ = kNone;
  relax(kNone, root, -potentials_[root]);
  while (!queue_.empty()) {
    const auto [distance, node] = queue_.pop();
    if (distance >= shortest_) break;
    if (distance == path_costs_[node] + potentials_[node]) visit(node);
  }
  queue_.clear();
  for (const int node : labelled_) {
    const Millis path_cost = std::exchange(path_costs_[node], kUnreached);
    if (path_cost + potentials_[node] >= shortest_) continue;
    if (target_ == kNone) {
      path_costs_[node] = kDeadEnd;
    } else {
      potentials_[node] = shortest_ - path_cost;
    }
  }
  pacer_.advance(labelled_.size() * kBlock);
  labelled_.clear();
  if (target_ == kNone) return false;
  --nodes_[root].excess;
  ++nodes_[target_].excess;
  for (int node = target_; node != root; node = nodes_[node].reached_from) {
    push_unit(nodes_[node].reached_from, node);
  }
  return true;
}

inline void TimeSpaceFlow::relax(int from, int to, Millis path_cost, Drive drive) {
  if (path_cost >= path_costs_[to]) return;
  if (std::exchange(path_costs_[to], path_cost) == kUnreached) labelled_.push_back(to);
  const Millis distance = path_cost + potentials_[to];
  if (distance >= shortest_) return;
  Node& node = nodes_[to];
  node.reached_from = from;
  node.drive = drive;
  if (node.excess < 0) {
    shortest_ = distance;
    target_ = to;
  } else {
    queue_.push({distance, to});
  }
}

inline void TimeSpaceFlow::visit(int node) {
  const Millis cost = path_costs_[node];
  if (node >= starts_) return node == starts_ ? visit_starts(cost) : visit_ends(cost);
  if (!graph_.begins_line[node]) relax(node, node - 1, cost);
  if (!graph_.begins_line[node + 1] && waiting(node + 1) > 0) relax(node, node + 1, cost);
  node < graph_.rows ? visit_row(node, cost) : visit_column(node, cost);
}

inline void TimeSpaceFlow::visit_row(int node, Millis cost) {
  if (graph_.begins_line[node]) relax(node, starts_, cost);
  // Few arcs pass the test, so the loop keeps all that it needs in registers.
  const Millis* const path_costs = path_costs_.data();
  const TimeSpaceNetwork::Arc* const last = graph_.arcs.data() + graph_.first_arc[node + 1];
  for (const auto* arc = graph_.arcs.data() + graph_.first_arc[node]; arc != last; ++arc) {
    if (cost + arc->drive < path_costs[arc->head])
      relax(node, arc->head, cost + arc->drive, arc->drive);
  }
  ++work_.row_scans;
}

inline void TimeSpaceFlow::visit_column(int node, Millis cost) {
  for (int index = first_load(node); index != kNone; index = loads_[index].next) {
    relax(node, loads_[index].tail, cost - loads_[index].drive);
  }
  if (is_spare(node)) relax(node, ends_, cost + ready(node));
}

void TimeSpaceFlow::visit_starts(Millis cost) {
  for (const int first : row_lines_) {
    if (waiting(first) > 0) relax(starts_, first, cost);
  }
}

// Takes the latest columns first. No potential is negative, so early ones are too far off to
// matter.
void TimeSpaceFlow::visit_ends(Millis cost) {
  for (int column = network_.columns() - 1; column >= 0; --column) {
    const int node = graph_.node_of_column[column];
    if (cost - ready(node) >= shortest_) break;
    if (!is_spare(node)) relax(ends_, node, cost - ready(node));
  }
}

void TimeSpaceFlow::push_unit(int from, int to) {
  const bool leaves_row = from < graph_.rows;
  if (from == ends_ || to == ends_) {
    nodes_[std::min(from, to)].is_spare = from == ends_;
  } else if (from == starts_ || to == starts_) {
    nodes_[std::min(from, to)].waiting += to == starts_ ? 1 : -1;
  } else if (leaves_row == (to < graph_.rows)) {
    nodes_[std::max(from, to)].waiting += to < from ? 1 : -1;
  } else if (leaves_row) {
    add_load(from, to, nodes_[to].drive, 1);
  } else {
    add_load(to, from, 0, -1);
  }
}

void TimeSpaceFlow::add_load(int tail, int head, Drive drive, int units) {
  for (int* link = &nodes_[head].first_load; *link != kNone; link = &loads_[*link].next) {
    Load& load = loads_[*link];
    if (load.tail != tail) continue;
    load.units += units;
    if (load.units == 0) *link = load.next;
    return;
  }
  loads_.push_back({tail, drive, units, first_load(head)});
  nodes_[head].first_load = static_cast<int>(loads_.size()) - 1;
}

}  // namespace yardplan
