#include "expression/short_forms.hpp"

#include "number/exact_rational.hpp"

namespace ecspline::detail {

std::array<ShortForm, 3> short_forms(const MpInterval& values) {
  const auto simplest = [](const MpInterval& part) {
    constexpr long largest_exponent = 100'000;
    return std::abs(magnitude_exponent(part)) < largest_exponent
               ? simplest_between(lower_rational(part), upper_rational(part))
               : Rational();
  };
  const Rational plain = simplest(values);
  const Rational turns = simplest(values / pi(values));
  const Rational squared = simplest(square(values));
  const Expression root = Expression::call(Function::sqrt, Expression(squared));
  return {{{Expression(plain), plain},
           {Expression(turns) * Expression::symbol(Op::pi), turns},
           {sign(values) == Sign::negative ? -root : root, squared}}};
}

} // namespace ecspline::detail
