#include "assignment/time_space_network.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "support/sorting.hpp"

namespace yardplan {
namespace {

// Where all drives are equal, all places count as one. A spotter that needs no drive has another.
std::int64_t arrival_place(const Network& network, int column) {
  if (network.has_equal_drives()) return network.shortest_drive(column) > 0;
  return network.places()[column];
}

std::int64_t departure_place(const Network& network, int r) {
  return network.has_equal_drives() ? 0 : network.row(r).drives - network.row(0).drives;
}

// Appends a node for each of `count` rows or columns, in lines by place. Returns each one's node.
template <class PlaceOf>
std::vector<int> add_lines(TimeSpaceNetwork& graph, int count, PlaceOf place_of) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  sort_by_key(order, place_of);
  std::vector<int> node_of(count);
  for (int turn = 0; turn < count; ++turn) {
    node_of[order[turn]] = graph.nodes();
    graph.member.push_back(order[turn]);
    graph.begins_line.push_back(turn == 0 || place_of(order[turn]) != place_of(order[turn - 1]));
  }
  return node_of;
}

// How far the rows of one line have come along a line of columns.
struct Cursor {
  double arrival;  // of the first column not yet reached; infinite if there is none
  int node;
  Drive drive;
};

}  // namespace

TimeSpaceNetwork::TimeSpaceNetwork(const Market& market, Pacer& pacer)
    : rows(market.network().rows()), first_arc(1, 0) {
  const Network& network = market.network();
  node_of_row = add_lines(*this, rows, [&](int r) { return departure_place(network, r); });
  node_of_column = add_lines(*this, network.columns(),
                             [&](int column) { return arrival_place(network, column); });
  begins_line.push_back(true);

  std::vector<int> column_lines;
  for (int node = rows; node < nodes(); ++node) {
    if (begins_line[node]) column_lines.push_back(node);
  }
  arcs.reserve(column_lines.size() * rows);  // the most there can be; the rest is never touched

  std::vector<Cursor> cursors;
  for (int node = 0; node < rows; ++node) {
    if (begins_line[node]) {
      cursors.clear();
      for (const int first : column_lines) {
        const Drive drive = network.row(member[node]).drives[network.places()[member[first]]];
        if (drive != kNoRoute)
          cursors.push_back({network.ready()[member[first]] + drive, first, drive});
      }
    }
    const Window window = market.window(member[node]);
    for (Cursor& cursor : cursors) {
      const int before = cursor.node;
      while (cursor.arrival <= window.latest && member[cursor.node] < window.reach) {
        const bool is_last = begins_line[++cursor.node];
        cursor.arrival = is_last ? kInfinity : network.ready()[member[cursor.node]] + cursor.drive;
      }
      if (cursor.node != before) arcs.push_back({cursor.node - 1, cursor.drive});
    }
    first_arc.push_back(static_cast<int>(arcs.size()));
    pacer.advance(column_lines.size() + 1);
  }
}

int count_arrival_places(const Network& network) {
  std::vector<char> is_used;
  for (int column = 0; column < network.columns(); ++column) {
    const auto place = static_cast<std::size_t>(arrival_place(network, column));
    if (place >= is_used.size()) is_used.resize(place + 1);
    is_used[place] = true;
  }
  return static_cast<int>(std::count(is_used.begin(), is_used.end(), true));
}

}  // namespace yardplan
