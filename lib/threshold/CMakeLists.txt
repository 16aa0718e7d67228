target_sources(ecspline PRIVATE
  bracket.cpp
  certifier.cpp
  critical_length.cpp
  end_search.cpp
  guard.cpp
  guard_values.cpp
  parameter.cpp
  probe.cpp
  prover.cpp
  range.cpp
  region.cpp
  root.cpp
  section_stretch.cpp
  start_search.cpp
  stretch_prover.cpp
  taylor_transfer.cpp
  validity.cpp)
