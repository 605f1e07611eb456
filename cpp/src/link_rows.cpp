#include "link_rows.hpp"

#include <algorithm>

namespace yardplan {

LinkRows::LinkRows(const Network& network, const Kernels& kernels)
    : network_(network), kernels_(kernels) {}

void LinkRows::set_floor(double floor) {
  floor_ = floor;
  spans_.assign(network_.rows(), Span{});
  bands_.clear();
}

void LinkRows::build(int r) {
  const Network::Row& row = network_.row(r);
  const Window window = network_.window(r, floor_);
  const Network::ColumnList forbidden = network_.forbidden(r);
  const Drive longest = network_.longest_drive();

  int sure_blocks = longest == kNoRoute ? 0 : window.reach / kBlock;
  while (sure_blocks > 0 && network_.ready()[sure_blocks * kBlock - 1] > window.latest - longest) {
    --sure_blocks;
  }
  if (forbidden.begin() != forbidden.end()) {
    sure_blocks = std::min(sure_blocks, *forbidden.begin() / kBlock);
  }

  Span& span = spans_[r];
  const int sure = sure_blocks * kBlock;
  span.sure_words = sure / kWordBits;
  span.end_word = words_for(std::max(window.reach, row.own_column + 1));
  span.offset = bands_.size();
  bands_.resize(span.offset + span.end_word - span.sure_words);
  const auto word_of = [&](int column) -> Word& {
    return bands_[span.offset + column / kWordBits - span.sure_words];
  };

  if (sure % kWordBits != 0) word_of(sure) = bit_of(sure) - 1;
  const LinkScan scan{network_.ready(), network_.places(), row.drives, window.latest, window.reach};
  for (int column = sure; column < window.reach; column += kBlock) {
    word_of(column) |= Word{kernels_.linked(scan, column)} << (column % kWordBits);
  }
  for (const int column : forbidden) {
    if (column < window.reach) word_of(column) &= ~bit_of(column);
  }
  if (row.own_column != Network::kNone) word_of(row.own_column) |= bit_of(row.own_column);
  ++rows_built_;
}

}  // namespace yardplan
