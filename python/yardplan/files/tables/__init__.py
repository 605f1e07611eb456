"""From a grid of text to named columns, and the numbers and durations in them."""
