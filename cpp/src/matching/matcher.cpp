#include "yardplan/matcher.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "matching/row_links.hpp"
#include "support/bits.hpp"
#include "support/pacer.hpp"
#include "support/require.hpp"
#include "support/sorting.hpp"

namespace yardplan {

// An unmatched row begins a route, so a plan exists once as many rows are unmatched as there are
// interchangeable spotters. The search stops there, so that each of them gets a job.
class Matcher::Search {
 public:
  Search(const Network& network, VectorWidth width)
      : network_(network),
        kernels_(kernels_for(width)),
        latest_(network.rows()),
        column_of_(network.rows(), kNone),
        rating_(network.rows()),
        row_of_(network.columns(), kNone),
        unmatched_(network.rows()) {}

  int match(double floor, Pacer& pacer) {
    for (int r = 0; r < network_.rows(); ++r) latest_[r] = network_.latest(r, floor);
    drop_links_below(floor);
    if (missing() > kFewToRepair) match_greedily(pacer);
    while (missing() > 0 && build_layers(pacer)) augment_along_layers(pacer);
    return missing();
  }

  std::vector<Source> sources() const { return network_.sources(column_of_); }

  double worst_link() const {
    double worst = kInfinity;
    for (int r = 0; r < network_.rows(); ++r) {
      if (column_of_[r] != kNone) worst = std::min(worst, rating_[r]);
    }
    return worst;
  }

  Shortage shortage() const {
    Shortage result;
    for (const int r : reached_) {
      result.jobs.push_back(network_.row(r).job);
      if (column_of_[r] != kNone) result.sources.push_back(network_.source(column_of_[r]));
    }
    return result;
  }

  // The best rating of a link from the shortage's rows to a column outside it. Over any higher
  // floor, the shortage stands.
  double highest_open_floor(Pacer& pacer) const {
    std::vector<int> outside;
    for (int column = 0; column < network_.columns() && !unseen_.empty(); ++column) {
      if (unseen_[column / kWordBits] & bit_of(column)) outside.push_back(column);
    }
    double highest = -1;
    for (const int r : reached_) {
      const Network::Row& row = network_.row(r);
      // A little too low, so that rounding cannot hide a better link.
      const double to_beat = highest * row.weight * 999.999;
      double best = -1;
      for (const int column : outside) {
        const double at_most = row.start - network_.ready()[column];
        if (column >= row.reach || at_most < std::max(best, to_beat)) break;
        if (!network_.is_forbidden(r, column)) best = std::max(best, network_.buffer(r, column));
        pacer.advance(1);
      }
      if (best >= 0) highest = std::max(highest, rating(best, row.weight));
    }
    return highest;
  }

  Work work() const { return work_; }

 private:
  static constexpr int kNone = Network::kNone;
  static constexpr int kFewToRepair = 2;  // more lost links are quicker to replace from scratch
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  // Those columns of one word that lie in one layer and have not been tried.
  struct Group {
    int word;
    Word columns;
  };

  // Groups by ascending word. Those before `first` are used up.
  struct Layer {
    int first;
    int end;
  };

  // A row on the path being tried, the next group to try, and the column that it went on by.
  struct Step {
    int row;
    int group;
    int column;
  };

  int missing() const { return unmatched_ - network_.starts(); }

  RowLinks scan(int r, Pacer& pacer) {
    ++work_.row_scans;
    pacer.advance(kWordBits + network_.row(r).reach / kBlock);
    return {network_, kernels_, r, latest_[r]};
  }

  void link(int r, int column) {
    const Network::Row& row = network_.row(r);
    unmatched_ -= column_of_[r] == kNone;
    column_of_[r] = column;
    row_of_[column] = r;
    rating_[r] =
        column == row.own_column ? kInfinity : rating(network_.buffer(r, column), row.weight);
  }

  void unlink(int r) {
    row_of_[column_of_[r]] = kNone;
    column_of_[r] = kNone;
    ++unmatched_;
  }

  void drop_links_below(double floor) {
    for (int r = 0; r < network_.rows(); ++r) {
      if (column_of_[r] != kNone && rating_[r] < floor) unlink(r);
    }
  }

  // Starts afresh. Rows go by their deadlines, which but for the drives would be exact. The first
  // get the spotters' starts, and each later one the column that has waited longest, which spreads
  // the buffers evenly where the floor leaves a choice.
  void match_greedily(Pacer& pacer) {
    std::fill(column_of_.begin(), column_of_.end(), kNone);
    std::fill(row_of_.begin(), row_of_.end(), kNone);
    unmatched_ = network_.rows();
    forget_seen_columns();
    const double dawn = network_.columns() > 0 ? network_.ready()[0] - 1 : 0;
    std::vector<int> rows(network_.rows());
    std::iota(rows.begin(), rows.end(), 0);
    sort_by_key(rows, [&](int r) { return static_cast<Millis>(std::max(latest_[r], dawn)); });
    for (int turn = network_.starts(); turn < network_.rows(); ++turn) {
      const int r = rows[turn];
      const RowLinks links = scan(r, pacer);
      for (int word = skip_seen_words(); !links.ends_before(word); ++word) {
        const int column = links.first_among(word, unseen_[word]);
        if (column == kNone) continue;
        unseen_[word] &= ~bit_of(column);
        link(r, column);
        break;
      }
    }
  }

  void forget_seen_columns() {
    unseen_.assign(words_for(network_.columns()), ~Word{0});
    first_unseen_ = 0;
  }

  int skip_seen_words() {
    const int words = static_cast<int>(unseen_.size());
    while (first_unseen_ < words && unseen_[first_unseen_] == 0) ++first_unseen_;
    return first_unseen_;
  }

  // Sorts columns into layers by their distance from the unmatched rows. Returns whether any
  // free column was reached; if not, the rows reached are the shortage.
  bool build_layers(Pacer& pacer) {
    forget_seen_columns();
    fresh_.assign(unseen_.size(), 0);
    groups_.clear();
    layers_.clear();
    reached_.clear();
    for (int r = 0; r < network_.rows(); ++r) {
      if (column_of_[r] == kNone) reached_.push_back(r);
    }
    int free_columns = 0;
    for (std::size_t next = 0; next < reached_.size() && free_columns < missing();) {
      const int first = static_cast<int>(groups_.size());
      while (next < reached_.size()) discover_columns(reached_[next++], pacer);
      layers_.push_back({first, static_cast<int>(groups_.size())});
      free_columns += close_layer();
    }
    return free_columns > 0;
  }

  void discover_columns(int r, Pacer& pacer) {
    const RowLinks links = scan(r, pacer);
    for (int word = skip_seen_words(); !links.ends_before(word); ++word) {
      const Word found = links.all_among(word, unseen_[word]);
      if (found == 0) continue;
      if (fresh_[word] == 0) groups_.push_back({word, 0});
      fresh_[word] |= found;
      unseen_[word] &= ~found;
    }
  }

  // Queues the rows that hold the last layer's columns, and counts the columns that are free.
  int close_layer() {
    const auto first = groups_.begin() + layers_.back().first;
    std::sort(first, groups_.end(), [](Group a, Group b) { return a.word < b.word; });
    int free_columns = 0;
    for (auto group = first; group != groups_.end(); ++group) {
      group->columns = std::exchange(fresh_[group->word], 0);
      for (Word rest = group->columns; rest != 0; rest &= rest - 1) {
        const int holder = row_of_[group->word * kWordBits + lowest_bit(rest)];
        if (holder == kNone) {
          ++free_columns;
        } else {
          reached_.push_back(holder);
        }
      }
    }
    return free_columns;
  }

  // Finds disjoint augmenting paths. Later rows go first, so that the early ones keep the starts.
  void augment_along_layers(Pacer& pacer) {
    for (int root = unmatched_ - 1; root >= 0 && missing() > 0; --root) {
      path_.assign(1, {reached_[root], 0, kNone});
      while (!path_.empty()) extend_path(pacer);
    }
  }

  void extend_path(Pacer& pacer) {
    Step& step = path_.back();
    step.column = take_column(step, layers_[path_.size() - 1], pacer);
    if (step.column == kNone) {
      path_.pop_back();
    } else if (row_of_[step.column] == kNone) {
      for (const Step& taken : path_) link(taken.row, taken.column);
      path_.clear();
      ++work_.augmentations;
    } else if (path_.size() < layers_.size()) {
      path_.push_back({row_of_[step.column], 0, kNone});
    }
  }

  // Takes the row's next linked column out of the layer, so that no dead end is entered twice.
  int take_column(Step& step, Layer& layer, Pacer& pacer) {
    const RowLinks links = scan(step.row, pacer);
    while (layer.first < layer.end && groups_[layer.first].columns == 0) ++layer.first;
    for (step.group = std::max(step.group, layer.first); step.group < layer.end; ++step.group) {
      Group& group = groups_[step.group];
      if (links.ends_before(group.word)) break;
      const int column = links.first_among(group.word, group.columns);
      if (column == kNone) continue;
      group.columns &= ~bit_of(column);
      return column;
    }
    return kNone;
  }

  const Network& network_;
  const Kernels& kernels_;
  std::vector<double> latest_;  // by row, at the current floor
  std::vector<int> column_of_;
  std::vector<double> rating_;  // of each row's link
  std::vector<int> row_of_;
  int unmatched_;
  Work work_;

  std::vector<Word> unseen_;
  int first_unseen_ = 0;
  std::vector<Word> fresh_;  // the columns of the layer being built
  std::vector<int> reached_;
  std::vector<Group> groups_;
  std::vector<Layer> layers_;
  std::vector<Step> path_;
};

Matcher::Matcher(const Network& network, VectorWidth width)
    : search_(std::make_unique<Search>(network, width)) {}

Matcher::~Matcher() = default;

int Matcher::match(double floor, const Poll& poll) {
  require(floor >= 0, "the floor is negative");
  Pacer pacer(poll);
  return search_->match(floor, pacer);
}

double Matcher::highest_open_floor(const Poll& poll) const {
  Pacer pacer(poll);
  return search_->highest_open_floor(pacer);
}

std::vector<Source> Matcher::sources() const { return search_->sources(); }
double Matcher::worst_link() const { return search_->worst_link(); }
Shortage Matcher::shortage() const { return search_->shortage(); }
Work Matcher::work() const { return search_->work(); }

}  // namespace yardplan
