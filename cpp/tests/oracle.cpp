#include "oracle.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace yardplan::testing {
namespace {

std::optional<double> link_buffer(const Day& day, Source source, int job) {
  const int jobs = static_cast<int>(day.jobs.size());
  const auto turn = [&](int j) {
    return std::make_tuple(day.jobs[j].start, day.jobs[j].end, day.jobs[j].rank, j);
  };
  if (source < jobs && turn(source) >= turn(job)) return std::nullopt;
  const Millis free = source < jobs ? day.jobs[source].end : day.spotters[source - jobs].available;
  const int at = source < jobs ? day.jobs[source].destination : day.spotters[source - jobs].place;
  const Drive drive = at == kAnywhere ? 0 : day.travel.to(day.jobs[job].origin)[at];
  const Millis buffer = day.jobs[job].start - free - drive;
  if (drive == kNoRoute || buffer < 0) return std::nullopt;
  return static_cast<double>(buffer);
}

}  // namespace

Oracle::Oracle(const Day& day, double floor)
    : day_(day), settled_(day.jobs.size(), kFirst), options_(day.jobs.size()) {
  const int jobs = static_cast<int>(day.jobs.size());
  const int sources = jobs + static_cast<int>(day.spotters.size());
  std::vector<bool> is_taken(sources);
  for (const Link& link : day.settled) {
    settled_[link.after] = link.before;
    is_taken[link.before] = true;
  }
  std::vector<std::vector<bool>> is_forbidden(jobs, std::vector<bool>(sources));
  for (const Link& link : day.forbidden) is_forbidden[link.after][link.before] = true;
  for (Source source = 0; source < sources; ++source) {
    if (!is_taken[source]) open_sources_.push_back(source);
  }

  for (int job = 0; job < jobs; ++job) {
    if (settled_[job] != kFirst) continue;
    open_jobs_.push_back(job);
    allow(job, {kFirst, static_cast<double>(day.jobs[job].start - day.horizon_start)});
    if (day.may_leave_out && !is_taken[job]) allow(job, {job, 0});
    for (const Source source : open_sources_) {
      const std::optional<double> buffer = link_buffer(day, source, job);
      if (buffer && !is_forbidden[job][source] && *buffer / 1000 / day.jobs[job].weight >= floor) {
        options_[job].push_back({source, *buffer});
      }
    }
  }
}

int Oracle::starts() const {
  return std::min(day_.interchangeable, static_cast<int>(open_jobs_.size()));
}

std::optional<Option> Oracle::option(Source source, int job) const {
  for (const Option& candidate : options_[job]) {
    if (candidate.source == source) return candidate;
  }
  return std::nullopt;
}

void Oracle::allow(int job, Option extra) {
  if (!option(extra.source, job)) options_[job].push_back(extra);
}

bool Oracle::admits(const std::vector<Source>& sources) const {
  if (sources.size() != settled_.size()) return false;
  std::set<Source> used;
  for (int job = 0; job < static_cast<int>(sources.size()); ++job) {
    const Source source = sources[job];
    if (settled_[job] == kFirst ? !option(source, job) : source != settled_[job]) return false;
    if (source != kFirst && !used.insert(source).second) return false;
  }
  return std::count(sources.begin(), sources.end(), kFirst) == starts();
}

void Oracle::for_each_choice(const Visit& visit) const {
  std::vector<Source> sources = settled_;
  extend(sources, 0, 0, visit);
}

void Oracle::extend(std::vector<Source>& sources, std::size_t turn, int firsts,
                    const Visit& visit) const {
  if (turn == open_jobs_.size()) return visit(sources, firsts);
  const int job = open_jobs_[turn];
  for (const Option& choice : options_[job]) {
    const bool is_first = choice.source == kFirst;
    if (!is_first && std::count(sources.begin(), sources.end(), choice.source) > 0) continue;
    sources[job] = choice.source;
    extend(sources, turn + 1, firsts + is_first, visit);
    sources[job] = kFirst;
  }
}

}  // namespace yardplan::testing
