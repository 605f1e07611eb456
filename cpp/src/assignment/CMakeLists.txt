target_sources(
  yardplan
  PRIVATE assignment.cpp
          auction.cpp
          bidding.cpp
          block_bounds.cpp
          cost_cap.cpp
          link_cost.cpp
          market.cpp
          opening_prices.cpp
          path_search.cpp
          ties.cpp)
