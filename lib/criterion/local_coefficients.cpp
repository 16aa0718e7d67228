#include <ecspline/check.hpp>

#include "criterion/cascade.hpp"
#include "criterion/levels.hpp"
#include "number/float_guard.hpp"
#include "spline/extraction.hpp"
#include "spline/model.hpp"

namespace ecspline {
namespace {

template <class Entry>
std::vector<std::vector<Enclosure>> table(std::size_t rows, std::size_t columns, Entry entry) {
  std::vector<std::vector<Enclosure>> result(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      result[row].push_back(detail::Access::enclosure(entry(row, column)));
    }
  }
  return result;
}

} // namespace

std::vector<LevelCoefficients> local_coefficients(const Space& space, std::size_t interval,
                                                  int bits) {
  using detail::MpInterval;
  detail::require_interval(detail::Access::description(space), interval);
  detail::require_bits(bits, 2);
  const detail::FloatGuard guard;
  const detail::Instance instance(space);
  detail::Model<MpInterval> model(instance, MpInterval(bits));
  const detail::Window window = detail::window_around(instance, interval, interval + 1);
  const detail::Chain<MpInterval> chain = model.chain(window);
  const detail::Allowance quiet;
  detail::Extraction<MpInterval> extraction(chain, choose_solver(chain), quiet);
  extraction.repair();

  const std::size_t offset = window.offset(window.core_begin);
  const std::size_t n = chain.layout().order(offset);
  if (n == 0) {
    return {};
  }
  detail::Levels<MpInterval> levels(extraction.level(offset), chain.layout().ends(offset));
  std::vector<MpInterval> running = extraction.left_values()[offset];
  const auto accumulate = [&](std::size_t row, std::size_t column) {
    if (row > 0) {
      running[column] = running[column] + levels(row - 1, column);
    }
    return running[column];
  };
  std::vector<LevelCoefficients> result{{table(n + 1, n, accumulate), table(n, n, levels)}};
  while (levels.advance()) {
    const auto bernstein = [&](std::size_t row, std::size_t column) {
      return levels.bernstein(row, column);
    };
    const std::size_t order = levels.order();
    result.push_back({table(order + 1, order, bernstein), table(order, order, levels)});
  }
  return result;
}

} // namespace ecspline
