"""From a source (a path, an open file or an object) to a grid of text."""
