#pragma once

#include "number/series.hpp"
#include "section/judge.hpp"

#include <map>

namespace ecspline::detail {

/// weight * u^exponent * factor(u), with a factor that is analytic at 0. Only 1 is a constant
/// factor.
struct GermTerm {
  Formal weight;
  Formal exponent;
  Expression factor = Expression(Rational(1));
};

/// A function next to an end, as a sum of terms that differ in their exponents or factors.
using Germ = std::vector<GermTerm>;

/// Writes functions of x and t as germs at one end of the judge's patch. A germ equals its function
/// as far from the end as the function's domain conditions hold and its factors stay analytic.
class Expander {
public:
  /// Borrows `judge`. The variable is chosen to suit all of `functions`. Throws UndecidedError if
  /// one of them has no germ.
  Expander(Judge& judge, End end, const std::vector<Expression>& functions);

  [[nodiscard]] const Chart& chart() const { return chart_; }
  [[nodiscard]] const std::vector<Germ>& germs() const { return germs_; }

  /// A Taylor coefficient of a factor at 0.
  Formal coefficient(const Expression& factor, std::size_t index);

private:
  Germ expand(const Expression& function);
  Germ expand_call(const Expression& call);
  Germ expand_power(const Germ& base, const Expression& exponent, const Expression& source);
  [[nodiscard]] Germ sum(Germ a, const Germ& b) const;
  [[nodiscard]] Germ product(const Germ& a, const Germ& b) const;
  /// As one term, if all the exponents differ by whole numbers.
  [[nodiscard]] std::optional<GermTerm> collapsed(const Germ& germ) const;
  /// As one term whose factor is not zero at 0.
  GermTerm leading(const Germ& germ, const Expression& source);
  /// As a factor.
  Expression analytic(const Expression& function, const Expression& source);
  /// The germ of an expression in u, which must be proved analytic.
  Germ checked(const Expression& factor, const Expression& source);

  Judge* judge_;
  End end_;
  Chart chart_;
  std::vector<Germ> germs_;
  std::map<std::string, Series<Formal>> series_;
};

} // namespace ecspline::detail
