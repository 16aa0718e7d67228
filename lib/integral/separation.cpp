#include "integral/separation.hpp"

namespace ecspline::detail {

std::optional<std::vector<SeparateFactors>> separated(const Expression& function) {
  constexpr std::size_t most_terms = 32;
  const Expression one(Rational(1));
  if (!function.uses_x() || !function.uses_t()) {
    return std::vector<SeparateFactors>(1, function.uses_x() ? SeparateFactors{one, function}
                                                             : SeparateFactors{function, one});
  }
  const Op op = function.op();
  auto terms = op == Op::call || op == Op::power ? std::nullopt : separated(function.left());
  if (terms && op == Op::negate) {
    for (SeparateFactors& term : *terms) {
      term[0] = -term[0];
    }
    return terms;
  }
  const auto right = terms ? separated(function.right()) : terms;
  if (!terms || !right || (op == Op::divide && right->size() > 1)) {
    return std::nullopt;
  }
  std::vector<SeparateFactors> result;
  for (const auto& [along, across] : *right) {
    if (op == Op::add || op == Op::subtract) {
      terms->push_back({op == Op::add ? along : -along, across});
      continue;
    }
    for (const SeparateFactors& term : *terms) {
      result.push_back(
          {Expression::binary(op, term[0], along), Expression::binary(op, term[1], across)});
    }
  }
  if (result.empty()) {
    result = std::move(*terms);
  }
  return result.size() <= most_terms ? std::optional(std::move(result)) : std::nullopt;
}

} // namespace ecspline::detail
