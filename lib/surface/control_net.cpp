#include "surface/control_net.hpp"

#include "expression/constant.hpp"
#include "expression/text.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "space/bindings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace ecspline::detail {
namespace {

constexpr const char* net_key = "surface.points";

std::vector<Exact> checked_point(const std::vector<Expression>& coordinates,
                                 const std::vector<std::string>& parameters) {
  if (coordinates.empty()) {
    throw InputError("a control point needs at least 1 coordinate");
  }
  std::vector<Exact> point;
  point.reserve(coordinates.size());
  for (const Expression& coordinate : coordinates) {
    require_known_names(coordinate, parameters);
    if (!coordinate.uses_parameters()) {
      require_defined(coordinate, {});
    }
    point.push_back(Access::exact(coordinate));
  }
  return point;
}

} // namespace

ControlNet build_net(const DraftGrid& grid, const Space& u, const Space& v, const std::string& file,
                     const Monitor& monitor) {
  const FloatGuard guard;
  ControlNet net{{}, {file, grid.line, net_key}};
  const std::vector<DraftRows>& rows = grid.value;
  const std::size_t row_count = u.dimension();
  const std::size_t row_length = v.dimension();
  if (rows.size() != row_count) {
    const bool transposed = rows.size() == row_length && rows.front().value.size() == row_count;
    throw InputError(fmt::format("found {} of points, but it needs {}: one for each basis function "
                                 "in u{}",
                                 counted(rows.size(), "row"), row_count,
                                 transposed ? "; the counts fit if u and v are swapped" : ""),
                     net.place);
  }
  const std::vector<std::string>& parameters = Access::description(u).parameter_names;
  net.points.resize(row_count);
  for (std::size_t i = 0; i < row_count; ++i) {
    poll(monitor);
    if (rows[i].value.size() != row_length) {
      throw InputError(fmt::format("row {} (counting from 0) has {}, but it needs {}: one for each "
                                   "basis function in v",
                                   i, counted(rows[i].value.size(), "point"), row_length),
                       {file, rows[i].line, net_key});
    }
    const std::size_t coordinates = rows.front().value.front().value.size();
    for (const DraftRow& point : rows[i].value) {
      const auto where = [&] { return Place{file, point.line, net_key}; };
      if (point.value.size() != coordinates) {
        throw InputError(fmt::format("point [{}][{}] has {}, but point [0][0] has {}", i,
                                     net.points[i].size(),
                                     counted(point.value.size(), "coordinate"), coordinates),
                         where());
      }
      net.points[i].push_back(
          at_place(where, [&] { return checked_point(point.value, parameters); }));
    }
  }
  return net;
}

ControlNet build_net(const ExactGrid& points, const Space& u, const Space& v) {
  if (points.empty()) {
    return {{}, {Access::description(u).file, 0, net_key}};
  }
  DraftGrid grid;
  for (const ExactRows& row : points) {
    std::vector<DraftRow>& drafted = grid.value.emplace_back().value;
    for (const std::vector<Exact>& point : row) {
      std::ranges::transform(point, std::back_inserter(drafted.emplace_back().value),
                             Access::expression);
    }
  }
  return build_net(grid, u, v, {}, {});
}

ExactGrid bound_net(const ControlNet& net, const Space& space) {
  const FloatGuard guard;
  const Bindings bindings(space);
  ExactGrid bound = net.points;
  for (ExactRows& row : bound) {
    for (std::vector<Exact>& point : row) {
      for (Exact& coordinate : point) {
        if (const Expression written = Access::expression(coordinate); written.uses_parameters()) {
          const Expression value = bindings.bind(written, net.place);
          require_defined(value, net.place);
          coordinate = Access::exact(value);
        }
      }
    }
  }
  return bound;
}

} // namespace ecspline::detail
