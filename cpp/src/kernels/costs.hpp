// The link costs in vector form. A part of loops.hpp.

// exp(-x) for x from 0 to 700, to a few units in the last place. The C library's would differ from
// one platform to the next, and has no vector form.
inline Vector exp_of_minus(Vector x) {
  constexpr double kLog2E = 1.4426950408889634;
  constexpr double kLn2High = 0x1.62e42fee00000p-1;
  constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
  // Adding this rounds to a whole number, and leaves it with the exponent's bias in the low bits.
  constexpr double kRounder = 0x1.8p52 + 1023;
  const Vector biased = splat(kRounder) - x * splat(kLog2E);
  const Vector halvings = splat(kRounder) - biased;
  const Vector rest = (halvings * splat(kLn2High) - x) + halvings * splat(kLn2Low);
  // The Taylor series to the 13th power, in pairs of terms that do not wait for one another.
  const auto pair = [&](double factorial, int power) {
    return splat(1 / factorial) + rest * splat(1 / (factorial * (power + 1)));
  };
  const Vector second = rest * rest;
  const Vector fourth = second * second;
  const Vector low =
      (pair(1, 0) + second * pair(2, 2)) + fourth * (pair(24, 4) + second * pair(720, 6));
  const Vector high = (pair(40320, 8) + second * pair(3628800, 10)) + fourth * pair(479001600, 12);
  const Vector series = low + (fourth * fourth) * high;
  return series * low_bits_as_exponent(biased);
}

// Each kind gives the costs of a vector of links, the least cost that a buffer allows, and a slope
// below which the cost does not rise from there as the buffer shrinks.
struct BufferGain {
  static Vector least(const CostScan& scan, Vector buffer) {
    return max(buffer * splat(-scan.weight), splat(-scan.cap));
  }
  static Vector of(const CostScan& scan, Vector buffer, int) { return least(scan, buffer); }
  static Vector slope(const CostScan& scan, Vector) { return splat(scan.weight); }
};

struct Penalty {
  static Vector least(const CostScan& scan, Vector buffer) {
    const Vector scales = max(buffer * splat(scan.inverse_scale), splat(0));
    const Vector penalty = exp_of_minus(min(scales, splat(LinkCost::kPenaltyRange)));
    return min(penalty * splat(scan.weight), splat(scan.cap));
  }
  static Vector of(const CostScan& scan, Vector buffer, int) { return least(scan, buffer); }
  static Vector slope(const CostScan& scan, Vector cost) {
    return cost * splat(scan.inverse_scale);
  }
};

struct Table {
  static Vector least(const CostScan& scan, Vector) { return splat(scan.least_in_table); }
  static Vector of(const CostScan& scan, Vector, int column) {
    return max(min(load(scan.table + column), splat(scan.cap)), splat(-scan.cap));
  }
  static Vector slope(const CostScan&, Vector) { return splat(0); }
};

struct Zero {
  static Vector least(const CostScan&, Vector) { return splat(0); }
  static Vector of(const CostScan&, Vector, int) { return splat(0); }
  static Vector slope(const CostScan&, Vector) { return splat(0); }
};
