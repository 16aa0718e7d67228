#pragma once

#include "number/mp_interval.hpp"
#include "space/access.hpp"

#include <ecspline/ecspline.hpp>

#include <sstream>

namespace ecspline::test {

inline Data data_of(const std::string& table, bool bare = false) {
  std::istringstream stream(table);
  TableReader reader(stream, "data.csv");
  return read_data(reader, bare);
}

/// An upper bound of |a - b|.
inline double distance(const Exact& a, const Exact& b) {
  return magnitude(detail::Access::interval((a - b).enclose()));
}

inline double distance(const Enclosure& a, const Exact& b) {
  return std::max(distance(Exact(a.lower()), b), distance(Exact(a.upper()), b));
}

/// The message of the error that `call` throws.
template <class Expected = InputError, class Call>
std::string refusal(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const Expected& error) {
    return error.what();
  }
  return "no error";
}

} // namespace ecspline::test
