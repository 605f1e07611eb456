// The kernel of scenario_step.hpp. A part of loops.hpp.

ScenarioChange follow(const ScenarioStep& given) {
  const ScenarioStep step = given;  // a copy, which the stores below cannot alias
  Vector sums[kScenarioLanes / kWidth] = {};
  Vector earlier = splat(0);
  Vector later = splat(0);
  for (int first = 0; first < step.runs; first += kScenarioLanes) {
    const bool is_partial = first + kScenarioLanes > step.runs;
    Vector least_change = splat(0);
    Vector greatest_change = splat(0);
    for (int lane = 0; lane < kScenarioLanes; lane += kWidth) {
      const int run = first + lane;
      const Vector ready = load(step.ready + run);
      const Vector arrival = max(load(step.before + run) + splat(step.gap), splat(step.at_least));
      const Vector start = max(arrival, ready + splat(step.lead));
      const Vector change = start - load(step.old_starts + run);
      store(step.starts + run, start);
      least_change = min(change, least_change);
      greatest_change = max(change, greatest_change);
      Vector late = max(start - ready, splat(0));
      if (is_partial) late = choose(less(counting_from(run), splat(step.runs)), late, splat(0));
      sums[lane / kWidth] = sums[lane / kWidth] + late;
    }
    earlier = min(least_change, earlier);
    later = max(greatest_change, later);
  }
  double lanes[kScenarioLanes];
  for (int lane = 0; lane < kScenarioLanes; lane += kWidth)
    store(lanes + lane, sums[lane / kWidth]);
  for (int half = kScenarioLanes / 2; half > 0; half /= 2) {
    for (int lane = 0; lane < half; ++lane) lanes[lane] += lanes[lane + half];
  }
  return {lanes[0], -least(earlier), -least(splat(0) - later)};
}
