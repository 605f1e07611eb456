#pragma once

#include <vector>

#include "bits.hpp"
#include "kernels/kernels.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// Each row's links at one floor, as bits that are worked out when first asked for.
//
// Columns that are ready earlier than the longest drive before a row's deadline are sure to be
// linked. Only the band between those and the row's reach is stored.
class LinkRows {
 public:
  struct Bits {
    int sure_words;  // the words before this one are all ones
    int end_word;    // the words from this one on are zero
    const Word* band;

    Word word(int index) const { return index < sure_words ? ~Word{0} : band[index - sure_words]; }
  };

  LinkRows(const Network& network, const Kernels& kernels);

  void set_floor(double floor);

  // Valid until the next call.
  Bits of(int r) {
    if (spans_[r].end_word == kUnknown) build(r);
    const Span& span = spans_[r];
    return {span.sure_words, span.end_word, bands_.data() + span.offset};
  }

  std::int64_t rows_built() const { return rows_built_; }

 private:
  static constexpr int kUnknown = -1;

  struct Span {
    int sure_words = 0;
    int end_word = kUnknown;
    std::size_t offset = 0;
  };

  void build(int r);

  const Network& network_;
  const Kernels& kernels_;
  double floor_ = 0;
  std::vector<Span> spans_;
  std::vector<Word> bands_;
  std::int64_t rows_built_ = 0;
};

}  // namespace yardplan
