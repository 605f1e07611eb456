target_sources(
  yardplan
  PRIVATE matcher.cpp)
