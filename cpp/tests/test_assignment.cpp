#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "harness.hpp"
#include "oracle.hpp"
#include "sample_days.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan::testing {
namespace {

using Kind = LinkCost::Kind;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr Kind kKinds[] = {Kind::buffer_gain, Kind::penalty, Kind::table, Kind::zero};
// A rising floor goes on from the last prices, and a falling one starts afresh.
constexpr double kFloors[] = {0, 5, 20, 60, 2};

double tabled_cost(Source source, int job) { return (source * 37 + job * job * 11) % 101 - 20; }

std::shared_ptr<const CostTable> table_for(const Network& network) {
  const auto table = std::make_shared<CostTable>(network);
  for (int r = 0; r < network.rows(); ++r) {
    for (int column = 0; column < network.row(r).reach; ++column) {
      table->set(r, column, tabled_cost(network.source(column), network.row(r).job));
    }
  }
  return table;
}

// The cost of an option as link_cost.hpp defines it, offers aside.
double plain_cost(const Day& day, const LinkCost& cost, const Option& option, int job) {
  const double weight = day.jobs[job].weight;
  if (option.source == job) return weight;
  if (cost.kind == Kind::buffer_gain) return -weight * option.buffer;
  if (option.source == kFirst || cost.kind == Kind::zero) return 0;
  if (cost.kind == Kind::table) return tabled_cost(option.source, job);
  return weight * std::exp(-option.buffer / cost.scale);
}

// A day with a cost of the given kind, and sometimes with offers.
struct Case {
  Case(unsigned seed, int jobs, Kind kind)
      : random(seed), day(random_day(random, jobs)), network(day) {
    note_case("seed " + std::to_string(seed) + ", kind " + std::to_string(static_cast<int>(kind)));
    cost.kind = kind;
    cost.scale = 600'000;
    if (kind == Kind::table) cost.table = table_for(network);
    if (!day.may_leave_out && random.one_in(3)) add_offers();
  }

  // A day that suits the time-space flow, or if it is long the stretches.
  Case(unsigned seed, int jobs, Kind kind, int weights)
      : random(seed), day(random_long_day(random, jobs, weights)), network(day) {
    note_case("long day " + std::to_string(seed) + " of " + std::to_string(jobs) + " jobs");
    cost.kind = kind;
    cost.scale = 600'000;
  }

  void add_offers() {
    const Oracle oracle(day, 0);
    cost.offers.resize(day.jobs.size());
    offered.resize(day.jobs.size(), {kFirst, 0});
    for (const int job : oracle.open_jobs()) {
      const std::vector<Option>& options = oracle.options(job);
      offered[job] = options[random.below(static_cast<int>(options.size()))];
      const double usual = plain_cost(day, cost, offered[job], job);
      cost.offers[job] = {offered[job].source, usual - std::abs(usual) / 4 - 0.125};
    }
  }

  Oracle oracle_at(double floor) const {
    Oracle oracle(day, floor);
    if (offered.empty()) return oracle;
    for (const int job : oracle.open_jobs()) oracle.allow(job, offered[job]);
    return oracle;
  }

  double cost_of(const Option& option, int job) const {
    const bool is_offered =
        !offered.empty() && option.source != kFirst && option.source == offered[job].source;
    return is_offered ? cost.offers[job].cost : plain_cost(day, cost, option, job);
  }

  double total(const Oracle& oracle, const std::vector<Source>& sources) const {
    double sum = 0;
    for (const int job : oracle.open_jobs()) sum += cost_of(*oracle.option(sources[job], job), job);
    return sum;
  }

  Random random;
  SampleDay day;
  Network network;
  LinkCost cost;
  std::vector<Option> offered;
};

double tolerance(const Assignment& assignment) {
  return 1e-9 * std::abs(assignment.cost()) + assignment.rounding() + 1e-12;
}

// By how much the prices allow another plan to be cheaper.
double regret(const Case& given, const Oracle& oracle, const Assignment& assignment) {
  const std::vector<Source> sources = assignment.sources();
  const Prices prices = assignment.prices();
  const auto price = [&](Source s) { return s == kFirst ? prices.of_first : prices.of_source[s]; };
  double sum = 0;
  for (const int job : oracle.open_jobs()) {
    const double own = given.cost_of(*oracle.option(sources[job], job), job);
    double gap = 0;
    for (const Option& other : oracle.options(job)) {
      if (other.source == kFirst && oracle.starts() == 0) continue;
      const double dearer = price(sources[job]) - price(other.source);
      const double clamped = std::clamp(given.cost_of(other, job), -prices.cap, prices.cap);
      gap = std::max(gap, own - clamped + dearer);
    }
    sum += gap;
  }
  double cheapest = kInfinity;
  for (const Source source : oracle.open_sources()) cheapest = std::min(cheapest, price(source));
  for (const Source source : oracle.open_sources()) {
    if (std::count(sources.begin(), sources.end(), source) == 0) sum += price(source) - cheapest;
  }
  return sum;
}

void check_optimal(const Case& given, const Oracle& oracle, const Assignment& assignment) {
  CHECK(oracle.admits(assignment.sources()));
  const double total = given.total(oracle, assignment.sources());
  CHECK(std::abs(total - assignment.cost()) <= tolerance(assignment));
  CHECK(regret(given, oracle, assignment) <= tolerance(assignment));
}

double least_by_brute_force(const Case& given, const Oracle& oracle) {
  double least = kInfinity;
  oracle.for_each_choice([&](const std::vector<Source>& sources, int firsts) {
    if (firsts == oracle.starts()) least = std::min(least, given.total(oracle, sources));
  });
  return least;
}

}  // namespace

TEST(small_days_agree_with_brute_force) {
  int infeasible = 0;
  for (unsigned seed = 0; seed < 700; ++seed) {
    for (const Kind kind : kKinds) {
      const Case given(seed, seed % 7, kind);
      Assignment assignment(given.network, given.cost);
      for (const double floor : kFloors) {
        const Oracle oracle = given.oracle_at(floor);
        const double least = least_by_brute_force(given, oracle);
        if (least == kInfinity) {
          CHECK_THROWS(std::domain_error, assignment.solve(floor));
          ++infeasible;
          continue;
        }
        assignment.solve(floor);
        check_optimal(given, oracle, assignment);
        CHECK(std::abs(assignment.cost() - least) <= tolerance(assignment));
      }
    }
  }
  CHECK(infeasible > 100);
}

TEST(prices_prove_larger_days_optimal) {
  int proven = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    for (const Kind kind : kKinds) {
      const Case given(seed, 30 + 12 * seed, kind);
      Assignment assignment(given.network, given.cost);
      for (const double floor : kFloors) {
        if (Matcher(given.network).match(floor) > 0) continue;
        assignment.solve(floor);
        check_optimal(given, given.oracle_at(floor), assignment);
        ++proven;
      }
    }
  }
  CHECK(proven > 200);
}

TEST(the_time_space_flow_is_optimal_or_finds_that_there_is_no_plan) {
  int flows = 0;
  int infeasible = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    const Case given(seed, 7 + seed / 2, Kind::buffer_gain, 1);
    for (const double floor : {0, 2, 60}) {
      Assignment assignment(given.network, given.cost);
      if (Matcher(given.network).match(floor) > 0) {
        CHECK_THROWS(std::domain_error, assignment.solve(floor));
        infeasible += assignment.fails_fast();
        continue;
      }
      assignment.solve(floor);
      check_optimal(given, given.oracle_at(floor), assignment);
      flows += assignment.fails_fast() && assignment.work().bids == 0;
      if (Matcher(given.network).match(floor + 30) > 0) continue;
      assignment.solve(floor + 30);  // shortest paths go on from the flow's prices
      check_optimal(given, given.oracle_at(floor + 30), assignment);
    }
  }
  CHECK(flows > 150 && infeasible > 50);
}

TEST(long_days_solved_in_stretches_are_optimal) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    Case given(seed, 1020 + 20 * seed, seed % 3 ? Kind::buffer_gain : Kind::penalty, 1 + seed % 2);
    if (seed % 4 == 3) given.add_offers();
    Assignment assignment(given.network, given.cost);
    assignment.solve();
    check_optimal(given, given.oracle_at(0), assignment);

    given.day.interchangeable += Matcher(given.network).match(600) - 1;
    const Network one_short(given.day);
    if (Matcher(one_short).match(600) > 0 && given.cost.offers.empty()) {
      CHECK_THROWS(std::domain_error, Assignment(one_short, given.cost).solve(600));
    }
  }
}

TEST(huge_costs_do_not_blur_a_small_optimum) {
  int clamped = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    SampleDay day = random_jobs(random, 60);
    day.interchangeable = Matcher(Network(day)).match(0) + 4;
    const Network network(day);
    // The same links cost 1e18 in one table and 1e3 in the other, and the rest 0 to 1 in both.
    CostTable tables[] = {CostTable(network), CostTable(network)};
    for (int r = 0; r < network.rows(); ++r) {
      for (int column = 0; column < network.row(r).reach; ++column) {
        const bool is_dear = random.one_in(3);
        const double small = random.below(1000) / 1000.0;
        tables[0].set(r, column, is_dear ? 1e18 : small);
        tables[1].set(r, column, is_dear ? 1e3 : small);
      }
    }
    const auto looked_up = [](CostTable& table) {
      LinkCost cost;
      cost.kind = Kind::table;
      cost.table = std::make_shared<const CostTable>(std::move(table));
      return cost;
    };
    Assignment huge(network, looked_up(tables[0]));
    Assignment modest(network, looked_up(tables[1]));
    for (const double floor : kFloors) {
      if (Matcher(network).match(floor) > 0) continue;
      huge.solve(floor);
      modest.solve(floor);
      const double dear_links = std::floor(modest.cost() / 1e3);
      const double least = modest.cost() + dear_links * (1e18 - 1e3);
      CHECK(std::abs(huge.cost() - least) <= 1e-9 * least);
      clamped += huge.prices().cap < kInfinity;
    }
  }
  CHECK(clamped > 40);
}

TEST(every_width_gives_the_same_bits) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    for (const Kind kind : kKinds) {
      const Case given(seed, 100 + 15 * seed, kind);
      if (Matcher(given.network).match(5) > 0) continue;
      Assignment scalar(given.network, given.cost, VectorWidth::scalar);
      scalar.solve(5);
      for (const VectorWidth width : supported_widths()) {
        Assignment assignment(given.network, given.cost, width);
        assignment.solve(5);
        CHECK(assignment.sources() == scalar.sources());
        CHECK(assignment.prices().of_source == scalar.prices().of_source);
        CHECK(assignment.work().row_scans == scalar.work().row_scans);
      }
    }
  }
}

TEST(a_larger_day_one_spotter_short_is_refused) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    SampleDay day = random_jobs(random, 100);
    day.interchangeable = Matcher(Network(day)).match(0) - 1;
    const Network network(day);
    CHECK_THROWS(std::domain_error, Assignment(network, {}).solve());
  }
}

TEST(expected_delay_is_the_mean_weighted_lateness) {
  constexpr int kJobs = 50;
  constexpr int kRuns = 45;
  Random random(1);
  const SampleDay day = random_jobs(random, kJobs);
  std::vector<double> shifts(kRuns * kJobs);
  for (double& shift : shifts) shift = random.one_in(3) ? random.below(9000) / 10.0 : 0;
  const Network network(day);
  const Oracle oracle(day, 0);
  for (const VectorWidth width : supported_widths()) {
    const CostTable table = expected_delay(network, shifts.data(), kRuns, width);
    CHECK(table.greatest() > 0);
    for (int r = 0; r < network.rows(); ++r) {
      const int job = network.row(r).job;
      for (const Option& link : oracle.options(job)) {
        if (link.source == kFirst) continue;
        double lateness = 0;
        for (int run = 0; run < kRuns; ++run) {
          const double* shift = &shifts[run * kJobs];
          lateness += std::max(0.0, shift[link.source] - shift[job] - link.buffer / 1000);
        }
        const double found = table.row(r)[network.column_of(link.source)];
        CHECK(std::abs(found - day.jobs[job].weight * lateness / kRuns) < 1e-9);
      }
    }
  }
}

}  // namespace yardplan::testing
