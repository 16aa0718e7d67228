#pragma once

#include "space/bindings.hpp"

#include <map>

// What the checker can see in the text of a space. It knows far less algebra than the library, so
// each function here follows the one of the same purpose in ecspline_verify.py.

namespace ecspline::detail::certificate {

/// Throws the UndecidedError that says why there is no certificate.
[[noreturn]] void refuse(const std::string& cause);

/// The same function, but with no exact value where the checker has none.
Expression blurred(const Expression& expression);

/// A complex number as a sum of fractions times units. A unit is real or imaginary, and is the
/// slope of the line with this text, or 1 if that is empty.
using Root = std::map<std::pair<bool, std::string>, Rational>;
/// The functions t^k exp(root t), for k below the count of each root.
using Spectrum = std::map<Root, std::size_t>;

/// The generators of a section. They still name the parameters, and h.
struct Reading {
  /// Blurred.
  std::vector<Expression> generators;
  /// The position of the first that is plainly constant.
  std::size_t constant = 0;
  /// Empty unless the generators are as many as the functions of their spectrum.
  Spectrum roots{};
  /// The lines that the units of the roots name.
  std::map<std::string, Expression> lines{};
  /// Whether its interval can be taken to start at 0.
  bool can_shift = false;
  bool uses_length = false;
  bool has_abs = false;
  /// The sizes of the generators together, for the estimate of the checker's time.
  std::size_t operations = 0;
  std::size_t calls = 0;
};

/// `exact` has the values of the parameters, and of h.
Reading read_section(const Section& section, const Environment<ExactRational>& exact);

/// Refuses a constant that may lie on the edge of a domain, unless it is rational.
void require_clear_domains(const Expression& expression, const Bindings& bindings);

/// Whether the checker's enclosure of it is far too wide over a wide interval, as that of a wave or
/// an exponential is.
bool needs_narrow_argument(Function function);

} // namespace ecspline::detail::certificate
