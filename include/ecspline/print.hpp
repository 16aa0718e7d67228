#pragma once

#include <ecspline/basis.hpp>
#include <ecspline/check.hpp>
#include <ecspline/curve.hpp>
#include <ecspline/error.hpp>
#include <ecspline/fit.hpp>
#include <ecspline/formula.hpp>
#include <ecspline/matrix.hpp>
#include <ecspline/region.hpp>
#include <ecspline/surface.hpp>
#include <ecspline/sweep.hpp>
#include <ecspline/threshold.hpp>

#include <ostream>
#include <string>

namespace ecspline {

namespace detail {

std::string printed(const Arithmetic& arithmetic);
std::string printed(const Direction& direction);
std::string printed(const EndKind& kind);
std::string printed(const Ends& ends);
std::string printed(const Family& family);
std::string printed(const Interior& interior);
std::string printed(const Method& method);
std::string printed(const Parametrization& rule);
std::string printed(const PointVerdict& verdict);
std::string printed(const ReasonKind& kind);
std::string printed(const Side& side);
std::string printed(const Verdict& verdict);

std::string printed(const AllRanges& all);
std::string printed(const Basis& basis);
std::string printed(const CheckResult& result);
std::string printed(const CriticalLengths& lengths);
std::string printed(const Curve& curve);
std::string printed(const Enclosure& enclosure);
std::string printed(const Exact& exact);
std::string printed(const Fit& fit);
std::string printed(const Formula& formula);
std::string printed(const LevelCoefficients& level);
std::string printed(const LocalValues& local);
std::string printed(const Location& location);
std::string printed(const Mesh& mesh);
std::string printed(const Place& place);
std::string printed(const Range& range);
std::string printed(const RangeEnd& end);
std::string printed(const Reason& reason);
std::string printed(const Region& region);
std::string printed(const RegionAxis& axis);
std::string printed(const Space& space);
std::string printed(const SpaceDefinition& definition);
std::string printed(const SparseMatrix& matrix);
std::string printed(const Surface& surface);
std::string printed(const SurfaceCheck& result);
std::string printed(const SurfaceFit& fit);
std::string printed(const Sweep& sweep);
std::string printed(const SweepRow& row);
std::string printed(const SweepThreshold& threshold);

/// One of the types above, and not one that only converts to them.
template <class T>
concept Printable = requires {
  static_cast<std::string (*)(const T&)>(&printed);
};

} // namespace detail

/// Prints any enum, number, space or result of the library, for a person; docs/api.md has the
/// forms. The stream's width applies, but its precision and locale do not, so a printed bound is
/// still a bound.
///
/// This is the most general of templates, so that a program's own operator<< still wins.
template <class Char, class Traits, detail::Printable Value>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out,
                                             const Value& value) {
  return out << detail::printed(value).c_str();
}

} // namespace ecspline
