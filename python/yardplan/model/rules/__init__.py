"""The rules of whole routes: waits, skills, shifts and breaks, and the timing that obeys them."""
