#include <ecspline/detail/wide_tables.hpp>

#include "basis/request.hpp"
#include "evaluator/fixed_cell.hpp"
#include "evaluator/knot_search.hpp"
#include "evaluator/sized_basis.hpp"
#include "number/float_formats.hpp"
#include "number/words.hpp"

#include <ecspline/evaluator.hpp>

#include <fmt/format.h>

// A function's tolerance is at most epsilon / 16 times its size. The error of a value is at most
//   1 tolerance for the polynomial's remainder, its dropped terms and the widths of the others,
//   5 tolerances in FixedCell,
//   epsilon / 2 times the value for rounding to the format.
// That is below epsilon times the size.

namespace ecspline::detail {
namespace {

/// The cells of one interval, which come from halving it.
struct CellTree {
  struct Branch {
    /// The index of the left half, which the right half follows; 0 for a cell.
    std::uint32_t halves = 0;
    std::uint32_t cell = 0;
  };

  std::vector<Branch> branches{1};
  std::vector<FixedCell> cells;
  /// The bits of a position that the cells read.
  long position_bits = 0;
};

/// Half of each tolerance, once these values have been met.
ModelDemand tree_demand(SizedBasis& basis, const Numbers& values, long depth, long digits) {
  long bits = digits + 4;
  if (basis.derivative() == 0) {
    // The values sum to 1, and the last is found from that, with the errors of all the others.
    bits += FixedCell::sum_bits(values.size());
  } else {
    basis.notice(values);
  }
  // Short polynomials are quick to evaluate. Where they do not suffice on a small part, as next to
  // a singularity, long ones keep the cells few.
  constexpr long small_part = 5;
  const long bits_per_term = depth < small_part ? 10 : 4;
  return {basis.tolerances(bits), static_cast<std::size_t>(digits / bits_per_term + 4)};
}

/// Returns false if the bits are too few.
bool fit_tree(SizedBasis& basis, const NumberFormat& format, const Allowance& allowance,
              CellTree& tree) {
  struct Part {
    std::uint32_t branch = 0;
    Piece piece{};
  };
  tree = {};
  return cover_interval(Part{}, allowance, [&](const Part& part) {
    ModelDemand demand;
    SegmentModel model = segment_model(
        basis.functions(), ModelSpan::of(part.piece, constant(basis.length(), 0), basis.length()),
        basis.derivative(), [&](const Numbers& values) {
          return demand = tree_demand(basis, values, part.piece.depth, format_bits(format));
        });
    if (model.fit == ModelFit::needs_bits) {
      return Step<Part>::stop();
    }
    if (model.fit == ModelFit::too_long) {
      const auto left = static_cast<std::uint32_t>(tree.branches.size());
      tree.branches[part.branch].halves = left;
      tree.branches.resize(left + 2);
      const std::array<Piece, 2> halves = part.piece.halves();
      return Step<Part>::cut({left, halves[0]}, {left + 1, halves[1]});
    }
    // With a size of zero only exact zeros have passed, for which any tolerance will do.
    for (std::size_t j = 0; j < demand.tolerances.size(); ++j) {
      demand.tolerances[j] = is_exactly_zero(basis.sizes()[j]) ? 0 : demand.tolerances[j] + 1;
    }
    tree.branches[part.branch].cell = static_cast<std::uint32_t>(tree.cells.size());
    const FixedCell& cell = tree.cells.emplace_back(std::move(model.terms), demand.tolerances,
                                                    basis.derivative() == 0, format);
    tree.position_bits = std::max<long>(tree.position_bits,
                                        part.piece.depth + 1 + word_bits * cell.argument_words());
    return Step<Part>::settled();
  });
}

} // namespace

struct WideTables::State {
  Basis basis;
  NumberFormat format;
  std::size_t size = 0;
  /// By order of the derivative, then by interval.
  std::vector<std::vector<CellTree>> trees{};
  std::optional<KnotSearch> search{};
};

WideTables::WideTables(const Basis& basis, int max_derivative, const NumberFormat& format,
                       const EvaluatorOptions& options) {
  const FloatGuard guard;
  const Allowance allowance = allowance_of(options);
  constexpr long most_bits = 65536;
  if (format_bits(format) > most_bits) {
    throw InputError(fmt::format("an evaluator has at most {} bits of precision, not {}", most_bits,
                                 format_bits(format)));
  }
  const Splines& splines = Splines::of(basis);
  auto state = std::make_shared<State>(
      State{basis, format, std::min(splines.largest_order(), splines.dimension())});
  state->trees.resize(valid_derivative(max_derivative) + 1);
  const std::size_t intervals = basis.space().interval_count();
  long position_bits = 0;
  for (std::size_t interval = 0; interval < intervals; ++interval) {
    report(allowance, "preparing", interval, intervals);
    for (std::size_t order = 0; order < state->trees.size(); ++order) {
      CellTree& tree = state->trees[order].emplace_back();
      fit_with_enough_bits(
          splines, interval, order, format_bits(format) + 8, allowance,
          [&](SizedBasis& sized) { return fit_tree(sized, format, allowance, tree); });
      position_bits = std::max(position_bits, tree.position_bits);
    }
  }
  state->search.emplace(splines.instance(), format, position_bits);
  state_ = std::move(state);
}

std::size_t WideTables::size() const {
  return state_->size;
}

const NumberFormat& WideTables::format() const {
  return state_->format;
}

FloatParts WideTables::lower() const {
  return state_->search->lower().parts();
}

FloatParts WideTables::upper() const {
  return state_->search->upper().parts();
}

StoredFloat WideTables::epsilon() const {
  const FloatGuard guard;
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), format().radix, format().digits - 1);
  return rounded_to_format(MpInterval(Rational(1, power), format_bits(format()) + 64), format(),
                           Rounding::nearest);
}

void WideTables::evaluate(std::size_t order, Side side, std::span<std::size_t> first,
                          const std::function<FloatParts(std::size_t)>& point,
                          const std::function<void(std::size_t, const FloatParts&)>& put) const {
  const FloatGuard guard;
  const State& state = *state_;
  const Splines& splines = Splines::of(state.basis);
  const bool closed = splines.instance().description().closed;
  // Enough for all common sizes, so that a call for one point allocates nothing either.
  std::array<std::byte, 8192> stack;
  std::pmr::monotonic_buffer_resource memory(stack.data(), stack.size(),
                                             std::pmr::new_delete_resource());
  KnotSearch::Scratch search_scratch(*state.search, &memory);
  FixedCell::Scratch cell_scratch(&memory);
  std::pmr::vector<Word> argument(&memory);

  for (std::size_t k = 0; k < first.size(); ++k) {
    const auto [interval, position] = state.search->find(point(k), side, search_scratch);
    // The leading bits of the position choose the cell, and the next one the side of its centre.
    const CellTree& tree = state.trees[order][interval];
    auto bit = static_cast<long>(position.size() * word_bits) - 1;
    CellTree::Branch branch = tree.branches.front();
    for (; branch.halves != 0; --bit) {
      branch = tree.branches[branch.halves + (bit_at(position, bit) ? 1 : 0)];
    }
    const FixedCell& cell = tree.cells[branch.cell];
    const bool negative = !bit_at(position, bit);
    // The error is 2 units from the search, 1 from the bits cut off, and 1 from the complement.
    argument.resize(cell.argument_words());
    copy_bits(position, bit - static_cast<long>(argument.size() * word_bits), argument);
    for (Word& word : argument) {
      word = negative ? ~word : word;
    }

    // In an open space, the functions must not run past the last.
    const std::size_t own = splines.first_function(interval);
    first[k] = closed ? own % splines.dimension() : std::min(own, splines.dimension() - state.size);
    const std::size_t before = closed ? 0 : own - first[k];
    for (std::size_t j = 0; j < state.size; ++j) {
      if (j < before || j >= before + cell.size()) {
        put(k * state.size + j, {});
      }
    }
    cell.evaluate(argument, negative, state.format, cell_scratch, k * state.size + before, put);
  }
}

} // namespace ecspline::detail
