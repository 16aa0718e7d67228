#include "integral/target_model.hpp"

namespace ecspline::detail {
namespace {

/// The fewest terms along `axis`, in steps that let parts share their integrals of powers.
std::optional<std::size_t> model_term_count(const Factors& targets, const TileBox& box,
                                            std::size_t axis, long bits, Numbers& errors) {
  constexpr std::size_t step = 8;
  const std::size_t most = static_cast<std::size_t>(bits) / 3 + step;
  const std::optional<NumberMatrix> terms = targets.taylor(box.whole, axis, box.radius[axis], most);
  for (std::size_t count = step; terms && count <= most; count += step) {
    errors = row_of(*terms, count);
    if (std::ranges::equal(errors, row_of(*terms, 0), [&](const auto& error, const auto& size) {
          return is_exactly_zero(error) ||
                 magnitude_exponent(error) <= magnitude_exponent(size) - bits + 8;
        })) {
      return count;
    }
  }
  return std::nullopt;
}

} // namespace

std::optional<TargetModel> target_model(const Factors& targets, const TileBox& box, long bits) {
  TargetModel model;
  const std::optional<std::size_t> columns = model_term_count(targets, box, 1, bits, model.errors);
  const auto rows = columns ? model_term_count(targets, box, 0, bits, model.errors) : columns;
  if (!rows || !columns) {
    return std::nullopt;
  }
  // To the remainder along axis 0, each coefficient of that polynomial adds its own along axis 1.
  model.terms = targets.mixed_taylor(box.centre, box.radius, {*rows - 1, *columns - 1});
  const std::vector<NumberMatrix> edges =
      targets.mixed_taylor(box.across(0), box.radius, {*rows - 1, *columns});
  if (model.terms.empty() || edges.empty()) {
    return std::nullopt;
  }
  for (std::size_t c = 0; c < edges.size(); ++c) {
    model.errors[c] = symmetric_hull(model.errors[c]);
    for (std::size_t i = 0; i < *rows; ++i) {
      model.errors[c] = model.errors[c] + symmetric_hull(edges[c](i, *columns));
    }
  }
  return model;
}

Factors model_powers(const Expression& length, std::size_t axis, std::size_t count) {
  const Expression one(Rational(1));
  const Expression s = offset_from({}, axis) * (Expression(Rational(2)) / length) - one;
  Factors powers{{one}};
  for (std::size_t k = 1; k < count; ++k) {
    powers.functions.push_back(Expression::binary(Op::power, s, Expression(Rational(k))));
  }
  return powers;
}

} // namespace ecspline::detail
