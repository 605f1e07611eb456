// A list for each job, stored end to end. Each has room for one spare item after its own.
#pragma once

#include <optional>
#include <utility>
#include <vector>

namespace yardplan::routes {

template <class Item>
struct Items {
  Item* first;
  Item* last;

  Item* begin() const { return first; }
  Item* end() const { return last; }
  int size() const { return static_cast<int>(last - first); }
};

template <class Item>
class ListsByJob {
 public:
  using List = Items<const Item>;

  ListsByJob(int jobs, const std::vector<std::pair<int, Item>>& entries)
      : extents_(jobs + 1), items_(entries.size() + jobs), is_empty_(entries.empty()) {
    for (const auto& entry : entries) ++extents_[entry.first + 1].first;
    for (int job = 0; job < jobs; ++job) {
      extents_[job + 1].first += extents_[job].first + 1;
      extents_[job].last = extents_[job].first;
    }
    for (const auto& entry : entries) items_[extents_[entry.first].last++] = entry.second;
  }

  List operator[](int job) const {
    return {items_.data() + extents_[job].first, items_.data() + extents_[job].last};
  }
  // Whether no job has items of its own.
  bool empty() const { return is_empty_; }

  Items<Item> own(int job) {
    return {items_.data() + extents_[job].first, items_.data() + spare(job)};
  }
  void set_spare(int job, const std::optional<Item>& item) {
    extents_[job].last = spare(job) + item.has_value();
    if (item) items_[spare(job)] = *item;
  }

 private:
  struct Extent {
    int first = 0;
    int last = 0;
  };

  int spare(int job) const { return extents_[job + 1].first - 1; }

  std::vector<Extent> extents_;
  std::vector<Item> items_;
  bool is_empty_;
};

}  // namespace yardplan::routes
