// A day as a time-space network (Kliewer, Mellouli and Suhl, 2006).
//
// The rows that start at one place stand in a line, in order of time, and so do the columns that
// end at one place. A row can take whatever the row before it can, and whoever can take a column
// can take the one before it. So a row needs an arc only to the last column of a line that it
// reaches, and only if the row before it reaches less.
#pragma once

#include <vector>

#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

// The nodes are the rows, line by line, and then the columns, line by line.
struct TimeSpaceNetwork {
  struct Arc {
    int head;  // a column's node
    Drive drive;
  };

  // Holds the links that reach the market's floor, which must ask the same buffer of every row.
  TimeSpaceNetwork(const Market& market, Pacer& pacer);

  int nodes() const { return static_cast<int>(member.size()); }

  int rows;
  std::vector<int> member;  // by node: its row or column
  std::vector<int> node_of_row;
  std::vector<int> node_of_column;
  std::vector<char> begins_line;  // by node, and true after the last one
  std::vector<int> first_arc;     // by row's node, and one more
  std::vector<Arc> arcs;
};

// The number of places at which columns end.
int count_arrival_places(const Network& network);

}  // namespace yardplan
