#pragma once

#include <algorithm>

#include "kernels/kernels.hpp"
#include "support/bits.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// One row's links at one floor, as a set of bits that is never stored. A search wants few of a
// row's columns, those it has not seen yet, and only their blocks are looked at.
class RowLinks {
 public:
  RowLinks(const Network& network, const Kernels& kernels, int r, double latest)
      : network_(network),
        kernels_(kernels),
        r_(r),
        own_column_(network.row(r).own_column),
        scan_{network.ready(), network.places(), network.row(r).drives, latest,
              network.row(r).reach} {}

  // Whether the row has no link in this word or any later one.
  bool ends_before(int word) const {
    const int column = word * kWordBits;
    return own_column_ < column && !is_in_window(column);
  }

  // Those of the word's wanted columns that are linked to the row.
  Word all_among(int word, Word wanted) const { return among<false>(word, wanted); }

  // The first of them, or Network::kNone.
  int first_among(int word, Word wanted) const {
    const Word found = among<true>(word, wanted);
    return found == 0 ? Network::kNone : word * kWordBits + lowest_bit(found);
  }

 private:
  static constexpr Word kWholeBlock = (Word{1} << kBlock) - 1;

  bool is_in_window(int column) const {
    return column < scan_.reach && scan_.ready[column] <= scan_.latest;
  }

  template <bool kFirstOnly>
  Word among(int word, Word wanted) const {
    const int base = word * kWordBits;
    Word found = 0;
    for (Word rest = without_forbidden(base, wanted); rest != 0 && !(kFirstOnly && found);) {
      if (!is_in_window(base + lowest_bit(rest))) break;
      const int shift = lowest_bit(rest) / kBlock * kBlock;
      const Word in_block = rest & (kWholeBlock << shift);
      found |= in_block & (linked_in_block(base + shift, in_block >> shift) << shift);
      rest &= ~in_block;
    }
    if (base <= own_column_ && own_column_ < base + kWordBits)
      found |= wanted & bit_of(own_column_);
    return found;
  }

  Word linked_in_block(int first, Word wanted) const {
    const int last = first + kBlock - 1;
    const Drive longest = network_.longest_drive();
    if (longest != kNoRoute && last < scan_.reach && scan_.ready[last] + longest <= scan_.latest) {
      return kWholeBlock;
    }
    if ((wanted & (wanted - 1)) != 0) return kernels_.linked(scan_, first);
    const int column = first + lowest_bit(wanted);
    const Drive drive = scan_.drives[scan_.places[column]];
    return drive != kNoRoute && scan_.ready[column] + drive <= scan_.latest ? wanted : 0;
  }

  Word without_forbidden(int base, Word wanted) const {
    const Network::ColumnList forbidden = network_.forbidden(r_);
    const int* column = std::lower_bound(forbidden.begin(), forbidden.end(), base);
    for (; column != forbidden.end() && *column < base + kWordBits; ++column) {
      wanted &= ~bit_of(*column);
    }
    return wanted;
  }

  const Network& network_;
  const Kernels& kernels_;
  int r_;
  int own_column_;
  LinkScan scan_;
};

}  // namespace yardplan
