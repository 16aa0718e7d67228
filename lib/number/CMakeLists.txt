target_sources(ecspline PRIVATE allowance.cpp ball.cpp banded.cpp fine_ball.cpp decimal.cpp exact_rational.cpp float_formats.cpp
  float_parts.cpp mp_interval.cpp span.cpp symbolic.cpp)

target_sources(ecspline PRIVATE mp_tools.cpp point_register.cpp rational_function.cpp)

if(ECSPLINE_HAVE_CALCIUM)
  target_sources(ecspline PRIVATE calcium_bridge.c fraction_bridge.c)
else()
  target_sources(ecspline PRIVATE calcium_absent.c)
endif()
