#include "opening_prices.hpp"

#include <algorithm>
#include <functional>
#include <queue>

namespace yardplan {

double set_opening_prices(Market& market, const LinkCost& cost) {
  const Network& network = market.network();
  const int n = network.rows();
  if (n == 0 || network.columns()==0) return 0;
  double mean_weight = 0, mean_drive=0, most_weight=0; int routes=0;
  for (int r = 0; r < n; ++r) {
    mean_weight += network.row(r).weight / n;
    most_weight=std::max(most_weight,network.row(r).weight);
    const Drive d = network.row(r).drives[network.places()[(r*7919LL)%network.columns()]];
    if (d>=0) {mean_drive+=d; ++routes;}
  }
  mean_drive/=std::max(routes,1);
  if (cost.kind == LinkCost::Kind::penalty) return std::min(mean_weight,cost.cap)/10;
  if (cost.kind == LinkCost::Kind::table) return std::min(cost.table->range().second-cost.table->range().first,cost.cap)/100;
  if (cost.kind == LinkCost::Kind::zero) return std::min(mean_weight,cost.cap)/10;
  if (cost.cap < kInfinity) return cost.cap/100;

  const double drive = mean_drive*tune("DRIVE",0.5);
  const int used = std::min(n - network.starts(), network.columns());
  std::priority_queue<double, std::vector<double>, std::greater<>> pool;
  int r = n - 1;
  double slope = 0, price = 0;
  std::vector<int> taker(used);
  for (int column = used - 1; column >= 0; --column) {
    const double ready = network.ready()[column];
    while (r >= 0 && (pool.empty() || network.row(r).start >= ready + drive)) pool.push(network.row(r--).weight);
    if (column + 1 < network.columns()) price += slope * (network.ready()[column + 1] - ready);
    slope = std::max(slope, pool.top());
    pool.pop();
    market.raise_price(column, price);
  }
  market.raise_price(market.start_column(), price + slope * (network.ready()[0] + drive - network.horizon_start()));
  const double gap = (network.row(n-1).start-network.row(0).start)/n;
  if (tune("V",0)) printf("  w %g drive %g gap %g\n", mean_weight, mean_drive, gap);
  return mean_weight * std::max(mean_drive + gap, 1.0);
}

}  // namespace yardplan
