"""From a travel file, in any of its forms, to the empty drives."""
