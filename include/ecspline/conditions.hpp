#pragma once

#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>
#include <ecspline/threshold.hpp>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Answers in closed form. They need FLINT with Calcium: see decides_exact_ties(). Without it, and
// when the formulas outgrow their limit, each call throws UndecidedError.

namespace ecspline {

class Surface;

struct FormulaOptions {
  /// The parameters that stay names; the others keep their values. By default all are free.
  std::optional<std::vector<std::string>> free{};
  Monitor monitor{};
  /// A multiple of the usual limit on the size of formulas, from 0.001 to 1000000.
  double effort = 1;
};

struct ClosedForm {
  /// With * and ^, as a space file and SymPy read it.
  std::string text{};
  std::string latex{};
};

/// Wherever all of `assuming` are positive, the space is suitable exactly when all of `conditions`
/// are. A space that is never suitable has the one condition -1.
struct Conditions {
  std::vector<std::string> free{};
  std::vector<ClosedForm> assuming{};
  /// If false, it is also assumed that each section is valid and suitable on its own interval.
  bool sections_proved = true;
  std::vector<ClosedForm> conditions{};
  /// Whether there is one free parameter, and its suitable values within the assumptions are those
  /// between `min` and `max`. An empty end is then unbounded.
  bool solved = false;
  std::optional<ClosedForm> min{};
  std::optional<ClosedForm> max{};
};

/// Throws InputError for an unknown name in `free`, and std::logic_error if the formulas disagree
/// with `check` at one of the points where they are compared, which would be a defect.
[[nodiscard]] Conditions conditions(const Space& space, const FormulaOptions& options = {});
/// For both directions together.
[[nodiscard]] Conditions conditions(const Surface& surface, const FormulaOptions& options = {});

struct IntervalFormulas {
  ClosedForm from{};
  ClosedForm to{};
  /// The number of the first of `functions` in the basis, from 0.
  std::size_t first = 0;
  /// In the free parameters and t, the distance from `from`.
  std::vector<ClosedForm> functions{};
};

struct Formulas {
  std::vector<std::string> free{};
  std::vector<IntervalFormulas> intervals{};
  /// The number of basis functions. In a closed space, their numbers wrap around there.
  std::size_t dimension = 0;
  /// What must be positive for quasi sections to keep the orders at their ends.
  std::vector<ClosedForm> assuming{};
};

/// The basis functions that are not zero on each interval. Under `assuming`, they hold wherever the
/// space is suitable and they are defined. It throws as `conditions` does, but compares with a
/// Basis.
[[nodiscard]] Formulas formulas(const Space& space, const FormulaOptions& options = {});

/// What the command prints. The LaTeX is in align* environments.
[[nodiscard]] std::string as_text(const Conditions& theorem);
[[nodiscard]] std::string as_text(const Formulas& basis);
[[nodiscard]] std::string as_latex(const Conditions& theorem);
[[nodiscard]] std::string as_latex(const Formulas& basis);

/// Sets `closed_form` of the ends of these results of find_range, as far as a small effort allows.
/// Without FLINT it does nothing.
void add_closed_forms(const Space& space, std::string_view parameter, std::span<Range> ranges,
                      const Monitor& monitor = {});
void add_closed_forms(const Surface& surface, std::string_view parameter, std::span<Range> ranges,
                      const Monitor& monitor = {});

} // namespace ecspline
