// The flow of least cost in a time-space network, by successive shortest paths.
//
// Each row sends one unit back in time, to a column or to the spotters' starts, and pays for its
// drive. The routes' ends send one unit to each column that is left over, and gain its ready time.
// All sums are whole milliseconds, and so exact.
#pragma once

#include <vector>

#include "assignment/time_space_network.hpp"
#include "support/pacer.hpp"
#include "support/radix_heap.hpp"

namespace yardplan {

class TimeSpaceFlow {
 public:
  // Units that one row's node sends along its arc to a column's node.
  struct Load {
    int tail;
    Drive drive;
    int units;
    int next;  // of the loads into the same node, or kNone
  };

  static constexpr int kNone = -1;

  // Throws std::domain_error if there is no plan.
  TimeSpaceFlow(const Network& network, const TimeSpaceNetwork& graph, Pacer& pacer);

  // These take a column's node.
  bool is_spare(int node) const { return nodes_[node].is_spare; }
  int first_load(int node) const { return nodes_[node].first_load; }
  const Load& load(int index) const { return loads_[index]; }

  // The units that go on to the node before, or from the first row of a line to the starts.
  int waiting(int node) const { return nodes_[node].waiting; }

  // The dual prices, as times. A column's is its ready time if it is spare, and no less if not.
  double potential(int node) const {
    return static_cast<double>(potentials_[node] - potentials_[ends_]);
  }
  double start_potential() const { return potential(starts_); }

  Work work() const { return work_; }

 private:
  struct Node {
    int reached_from = kNone;
    Drive drive = 0;  // of the arc by which it was reached
    int excess = 0;   // units still to send; negative for those still to receive
    int waiting = 0;
    int first_load = kNone;
    bool is_spare = false;
  };

  Millis ready(int node) const {
    return static_cast<Millis>(network_.ready()[graph_.member[node]]);
  }
  void open();
  void send_all();
  bool send(int root, Millis horizon);
  void visit(int node);
  void visit_row(int node, Millis cost);
  void visit_column(int node, Millis cost);
  void visit_starts(Millis cost);
  void visit_ends(Millis cost);
  void relax(int from, int to, Millis path_cost, Drive drive = 0);
  void push_unit(int from, int to);
  void add_load(int tail, int head, Drive drive, int units);

  const Network& network_;
  const TimeSpaceNetwork& graph_;
  Pacer& pacer_;
  int starts_;  // the two extra nodes
  int ends_;
  std::vector<Node> nodes_;
  std::vector<Millis> potentials_;
  std::vector<int> row_lines_;
  std::vector<Load> loads_;
  Work work_;

  // A node's distance is its path's cost plus its potential.
  std::vector<Millis> path_costs_;
  std::vector<int> labelled_;
  RadixHeap queue_;
  Millis shortest_ = 0;  // the distance of the nearest target so far
  int target_ = kNone;
};

}  // namespace yardplan
