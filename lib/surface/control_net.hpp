#pragma once

#include "space/reader.hpp"

#include <ecspline/surface.hpp>

namespace ecspline::detail {

/// The control points of a surface as they were written: they may name parameters.
struct ControlNet {
  ExactGrid points;
  Place place;
};

/// Throws InputError unless there is a point for each pair of functions, and all are alike.
ControlNet build_net(const DraftGrid& grid, const Space& u, const Space& v, const std::string& file,
                     const Monitor& monitor);
/// The same for points from code, which may be none.
ControlNet build_net(const ExactGrid& points, const Space& u, const Space& v);

/// With the values of the parameters of `space` put in. Throws InputError if one is undefined.
ExactGrid bound_net(const ControlNet& net, const Space& space);

} // namespace ecspline::detail
