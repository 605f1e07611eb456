// An exponential and a logarithm that are the same on every platform, to the last bit. Those of the
// standard library are not, and where plans tie, the last bit of a price decides between them.
#pragma once

#include <algorithm>
#include <cmath>

namespace yardplan {

inline constexpr double kLn2 = 0.6931471805599453;

// exp(-x) for x of 0 or more, to about twelve digits.
inline double decay(double x) {
  const double capped = std::min(x, 500.0);
  const int halvings = static_cast<int>(capped / kLn2 + 0.5);
  const double rest = halvings * kLn2 - capped;
  double series = 1;
  for (int term = 10; term > 0; --term) series = 1 + series * rest * (1.0 / term);
  return std::ldexp(series, -halvings);
}

// The natural logarithm of a positive number, to about ten digits, by the series for artanh.
inline double logarithm(double x) {
  int doublings;
  const double fraction = std::frexp(x, &doublings);
  const double ratio = (fraction - 1) / (fraction + 1);
  double series = 0;
  for (int power = 19; power > 0; power -= 2) series = series * ratio * ratio + 1.0 / power;
  return 2 * ratio * series + doublings * kLn2;
}

}  // namespace yardplan
