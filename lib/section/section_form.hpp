#pragma once

#include "expression/domain.hpp"
#include "section/end_expansion.hpp"

#include <ecspline/error.hpp>

#include <array>
#include <optional>

namespace ecspline::detail {

/// The functions t^k exp(real t), for k below the multiplicity. If it oscillates, each of them
/// times both cos(imaginary t) and sin(imaginary t).
struct Exponent {
  Expression real;
  Expression imaginary;
  bool oscillates = false;
  std::size_t multiplicity = 1;

  [[nodiscard]] bool is_zero() const { return !oscillates && real.is(0); }
};

/// What is known of a section on one patch of a space with `quasi = true`.
struct QuasiForm {
  /// By End. An end without an expansion is regular.
  std::array<std::optional<EndExpansion>, 2> ends{};
  Expression length;
  /// A Müntz or variable-degree section, which is quasi-Chebyshev by its form.
  bool known_family = false;
  std::vector<Assumption> assumptions{};
};

/// A section with the values of its parameters put in, and the space V that is tested on it.
struct SectionForm {
  enum class Tested : std::uint8_t {
    derived_space, ///< V is DU: the test for design.
    space_itself,  ///< V is U: the test for an EC space. No constant is needed.
  };

  std::vector<Expression> generators;
  Place place;

  /// The dimension of V.
  std::size_t dimension = 0;
  /// V is spanned by the derivatives of this order, 0 or 1, of `functions`. If it is 1, these and
  /// the constants span U.
  std::size_t derivative = 1;
  std::vector<Expression> functions;

  /// Set if V is closed under differentiation. It is then the same on every interval, and
  /// `functions` is a plain basis in t.
  std::vector<Exponent> exponents;
  /// Expressions in a free parameter that must not be zero for `exponents` to describe V.
  std::vector<Expression> nonzero;
  /// The domain conditions of the generators as typed, innermost first, that name x or t. They
  /// count even if `functions` has lost the part that they come from.
  std::vector<DomainCondition> conditions;
  /// If known, a combination of the generators with this many vanishing Taylor coefficients at a
  /// point is zero.
  std::optional<std::size_t> zero_order_bound;

  /// Whether the generators need be smooth only inside the interval.
  bool may_degenerate = false;
  /// If set, the form belongs to one patch.
  std::shared_ptr<const QuasiForm> quasi;

  /// Null unless the section degenerates at this end.
  [[nodiscard]] const EndExpansion* degenerate_end(End end) const {
    if (!quasi) {
      return nullptr;
    }
    const std::optional<EndExpansion>& found = quasi->ends.at(static_cast<std::size_t>(end));
    return found && found->degenerate ? &*found : nullptr;
  }
  [[nodiscard]] bool degenerates() const {
    return degenerate_end(End::left) != nullptr || degenerate_end(End::right) != nullptr;
  }
  [[nodiscard]] bool is_known_family() const { return quasi && quasi->known_family; }
  [[nodiscard]] bool exponential() const { return !exponents.empty() || dimension == 0; }
  [[nodiscard]] bool oscillates() const;
  [[nodiscard]] bool polynomial() const;
  [[nodiscard]] bool uses_x() const;
  [[nodiscard]] bool uses_t() const;
  /// Whether V, and the validity of the generators, are the same on all intervals of one length.
  [[nodiscard]] bool shift_invariant() const;
  /// The generators as they would be typed.
  [[nodiscard]] std::string text() const;
};

/// A section on an interval. Intervals of one length share a patch if the form is shift-invariant.
struct Patch {
  const SectionForm* form = nullptr;
  Expression left;
  Expression length;
  /// The first interval that has it.
  std::size_t interval = 0;
};

/// `generators` name no parameter but a free one. Throws InputError if a constant in them is not
/// defined, if their expansion shows them dependent, or if a needed constant generator is missing.
SectionForm classify_section(std::vector<Expression> generators, SectionForm::Tested tested,
                             const Place& place);

/// The first of those checks alone. Returns the domain conditions that name x or t.
std::vector<DomainCondition> require_defined_constants(const Expression& generator,
                                                       const Place& place);

[[noreturn]] void throw_dependent(const SectionForm& form);

} // namespace ecspline::detail
