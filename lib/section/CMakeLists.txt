target_sources(ecspline PRIVATE
  absolute_value.cpp
  end_orders.cpp
  exponential_section.cpp
  germ.cpp
  judge.cpp
  patch_basis.cpp
  plain_section.cpp
  quasi_section.cpp
  section_form.cpp
  section_validity.cpp)
