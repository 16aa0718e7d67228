#pragma once

#include "expression/expression.hpp"
#include "number/rational_function.hpp"

namespace ecspline::detail {

/// What a variable of a Field stands for.
struct Variable {
  enum class Kind : std::uint8_t {
    name,   ///< A free parameter, or t.
    exp,    ///< exp(argument). A power b^p is exp(p log b), and its `value` is written b^p.
    cosine, ///< cos(argument). The next variable is its sine.
    sine,
    root,  ///< The positive root of `argument`, of this `degree`.
    other, ///< pi, or `function` of `argument`.
  };

  Kind kind = Kind::name;
  Expression value{};
  /// It names only earlier variables. Undefined for a name and for pi.
  RationalFunction argument{};
  Function function = Function::exp;
  long degree = 1;
};

/// Rational functions of names, and of the other values that a computation meets. Each of those is
/// one more variable, and arguments that are small multiples of one another share it.
///
/// The variables obey no relation, so factors are unique. With c = cos(a/2) and s = sin(a/2), cos a
/// is (c^2 - s^2) / (c^2 + s^2) and sin a is 2 c s / (c^2 + s^2). That satisfies their identity,
/// and has no pole. Factors are then homogeneous in c and s, and c^2 + s^2 is one with the value 1.
class Field final : public FunctionField {
public:
  /// Calls `work` with a field whose first variables are `names`: parameter leaves, or t. When
  /// `work` meets a value that the field lacks, it is left by an exception and called again with a
  /// larger field. So it should meet all values early, and start its results afresh.
  static void run(const std::vector<Expression>& names, const Allowance& allowance,
                  const std::function<void(Field&)>& work);

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

  /// As value.factors(), but without those whose value is 1, and with powers of roots reduced.
  /// If that shows the value to be zero, so is the unit.
  [[nodiscard]] RationalFunction::Factors factors(const RationalFunction& value);
  /// A polynomial, expanded, with the highest total degree first.
  [[nodiscard]] Expression expression(const Terms& terms) const;
  /// Any defined function, factored.
  [[nodiscard]] Expression expression(const RationalFunction& value);

  RationalFunction pi() override;
  RationalFunction apply(Function function, const RationalFunction& argument) override;

  /// Whether the value of a variable depends on a name.
  [[nodiscard]] bool varies(std::size_t variable) const {
    return variables_[variable].value.uses_parameters() || variables_[variable].value.uses_t();
  }

private:
  /// A variable in a form that outlives its field.
  struct Seed {
    Variable variable;
    Terms numerator{};
    Terms denominator{};
    /// The largest multiple of its argument that was met.
    long reach = 1;
  };
  struct Outgrown {};

  Field(std::vector<Seed>& seeds, const Allowance& allowance);

  /// Replaces the variables from `position` on, and leaves the work.
  [[noreturn]] void replant(std::size_t position, const std::vector<Variable>& fresh, long reach);
  /// The variable of this kind whose argument has `argument` as a whole multiple, and the multiple.
  std::pair<std::size_t, long> multiple(Variable::Kind kind, const RationalFunction& argument);
  std::vector<Variable> variables_for(Variable::Kind kind, const RationalFunction& argument);
  /// If `argument` is a multiple of a logarithm: the number of that variable, and the factor.
  std::optional<std::pair<std::size_t, RationalFunction>>
  logarithm_in(const RationalFunction& argument);

  RationalFunction exponential(const RationalFunction& argument);
  RationalFunction power(const RationalFunction& base, const Rational& exponent);
  /// The cosine and the sine.
  std::pair<RationalFunction, RationalFunction> circular(const RationalFunction& angle);
  std::optional<RationalFunction> cosine_of_turn(const Rational& half_turns);
  RationalFunction with_roots_reduced(const RationalFunction& polynomial_in_roots);

  std::vector<Seed>* seeds_;
  std::vector<Variable> variables_;
};

} // namespace ecspline::detail
