#pragma once

#include "formula/field.hpp"
#include "number/ball.hpp"
#include "number/mp_interval.hpp"

namespace ecspline::detail {

/// The value of each variable of a field at one point.
using Sample = std::vector<Ball>;

/// A polynomial that is known to be positive.
struct Fact {
  Fact(Field& field, RationalFunction polynomial, const std::vector<Sample>& samples);

  /// The polynomial is slope * variable + rest.
  struct Line {
    std::size_t variable;
    RationalFunction slope;
    RationalFunction rest;
  };

  RationalFunction value;
  /// The highest power of each variable.
  Powers degrees;
  std::vector<Line> lines;
  /// For each sample, whether it is positive there.
  std::vector<bool> holds;
};

/// Proves signs from facts. The samples only save it from trying what is false. Each rule is in
/// docs/proofs.md. It borrows its arguments.
class SignRules {
public:
  /// The signs that enclosures gave, by the text of the function and of its interval.
  using Memory = std::map<std::string, int>;

  SignRules(Field& field, const std::vector<Sample>& samples, std::vector<const Fact*> facts,
            Memory& memory);

  /// A sign that holds wherever the facts do, or unknown.
  Sign sign_of(const RationalFunction& value);
  /// A polynomial of the form a product of names less a multiple of pi, or its negative, that has
  /// the sign of this transcendental one wherever the facts hold.
  std::optional<RationalFunction> line_like(const RationalFunction& polynomial);

private:
  /// A polynomial as a function of t, a product of names that the facts hold between two constants.
  struct Profile;

  /// A direction of 0 claims nothing.
  struct Claim {
    int direction = 0;
    bool strict = false;
  };
  /// The variables that were eliminated on the way.
  using Gone = std::vector<bool>;

  Claim claim(const RationalFunction& polynomial, const Gone& gone);
  [[nodiscard]] Claim by_terms(const Terms& terms) const;
  Claim by_factors(const RationalFunction::Factors& factors, const Gone& gone);
  Claim by_growth(RationalFunction polynomial);
  Claim by_enclosures(const RationalFunction& polynomial);
  std::optional<Profile> profile(const RationalFunction& polynomial);
  /// Between two values of t, which are left out.
  int direction_on(const Expression& function, const Expression& from, const Expression& to);
  Claim by_bounds(const RationalFunction& polynomial, const Gone& gone);
  Claim by_coefficients(const std::vector<RationalFunction>& coefficients, const Gone& gone);
  /// Whether the samples refute one sign for all of these.
  bool refuted(const std::vector<RationalFunction>& polynomials);

  Field& field_;
  std::vector<const Fact*> facts_;
  Memory& memory_;
  std::vector<const Sample*> samples_;
  /// For each variable, its sign if that is a fact, and its value if it is a constant.
  std::vector<int> directions_;
  std::vector<std::optional<MpInterval>> constants_;
  long steps_left_ = 0;
};

} // namespace ecspline::detail
