target_sources(
  yardplan
  PRIVATE assignment.cpp
          auction.cpp
          bidding.cpp
          block_bounds.cpp
          cost_cap.cpp
          equal_weights.cpp
          link_cost.cpp
          market.cpp
          one_piece.cpp
          opening_prices.cpp
          path_search.cpp
          stretches.cpp
          ties.cpp
          time_space_flow.cpp
          time_space_network.cpp)
