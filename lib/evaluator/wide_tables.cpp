#include <ecspline/detail/wide_tables.hpp>

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "basis/segment_model.hpp"
#include "evaluator/fixed_cell.hpp"
#include "evaluator/function_sizes.hpp"
#include "evaluator/knot_search.hpp"
#include "number/allowance.hpp"
#include "number/float_formats.hpp"
#include "number/words.hpp"

#include <ecspline/detail/cell_table.hpp>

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

/// Fits the basis on one interval at one precision.
class TreeFitter {
public:
  TreeFitter(const Segment& basis, std::size_t dimension, const MpInterval& length,
             std::size_t derivative, const NumberFormat& format)
      : basis_(folded(basis, dimension)), order_(basis.size()), length_(length),
        derivative_(derivative), format_(format), sizes_(basis, dimension, length, derivative) {}

  /// Empty if the bits are too few.
  std::optional<CellTree> fit(const Allowance& allowance) {
    struct Part {
      std::uint32_t branch;
      long depth;
      mpz_class index;
    };
    CellTree tree;
    std::vector<Part> pending{{0, 0, 0}};
    for (std::size_t tried = 0; !pending.empty(); count_model(tried, allowance)) {
      const Part part = std::move(pending.back());
      pending.pop_back();
      const MpInterval radius = length_ * power_of_two(-part.depth - 1);
      const auto at = [&](long radii) {
        return radius * constant(radius, Rational(2 * part.index + radii));
      };
      SegmentModel model(basis_, {at(1), radius, hull(at(0), at(2))}, derivative_,
                         term_count(part.depth));
      sizes_.notice(model.terms());
      update_tolerances();
      if (!model.is_sharp(halves_, 1)) {
        return std::nullopt;
      }
      if (!model.is_close(halves_)) {
        const auto left = static_cast<std::uint32_t>(tree.branches.size());
        tree.branches[part.branch].halves = left;
        tree.branches.resize(left + 2);
        pending.push_back({left + 1, part.depth + 1, 2 * part.index + 1});
        pending.push_back({left, part.depth + 1, 2 * part.index});
        continue;
      }
      model.shorten(halves_);
      if (!model.is_sharp(halves_, model.term_count())) {
        return std::nullopt;
      }
      tree.branches[part.branch].cell = static_cast<std::uint32_t>(tree.cells.size());
      const FixedCell& cell =
          tree.cells.emplace_back(model.terms(), tolerances_, derivative_ == 0, format_);
      tree.position_bits =
          std::max<long>(tree.position_bits, part.depth + 1 + word_bits * cell.argument_words());
    }
    return tree;
  }

private:
  /// Short polynomials are quick to evaluate. Where they do not suffice on a small part, as next to
  /// a singularity, long ones keep the cells few.
  [[nodiscard]] std::size_t term_count(long depth) const {
    constexpr long small_part = 5;
    const long bits_per_term = depth < small_part ? 10 : 4;
    return order_ + (basis_.form->polynomial() ? 0 : format_bits(format_) / bits_per_term + 4);
  }

  void update_tolerances() {
    tolerances_.clear();
    halves_.clear();
    for (const MpInterval& size : sizes_.each()) {
      // The values sum to 1, and the last is found from that, with the errors of all the others.
      // Their sizes are at least 1. With a size of zero only exact zeros pass, for which any
      // tolerance will do.
      const bool is_zero = is_exactly_zero(size);
      const long exponent =
          derivative_ == 0 ? 1 - FixedCell::sum_bits(basis_.size()) : magnitude_exponent(size);
      tolerances_.push_back(is_zero ? 0 : exponent - 4 - format_bits(format_));
      halves_.push_back(is_zero ? size : power_of_two(tolerances_.back() - 1));
    }
  }

  Segment basis_;
  std::size_t order_;
  MpInterval length_;
  std::size_t derivative_;
  NumberFormat format_;
  FunctionSizes sizes_;
  /// The exponents of the tolerances, and half of each tolerance.
  std::vector<long> tolerances_;
  Numbers halves_;
};

CellTree fit_tree(const Splines& splines, std::size_t interval, std::size_t derivative,
                  const NumberFormat& format, const Allowance& allowance) {
  std::optional<CellTree> tree;
  const Numbers failure = splines.refine(format_bits(format) + 8, allowance, [&](long bits) {
    const MpInterval length =
        evaluate_like(interval_length(splines.instance(), interval), MpInterval(bits));
    tree = TreeFitter(splines.functions(interval, bits, allowance)->basis, splines.dimension(),
                      length, derivative, format)
               .fit(allowance);
    return tree ? Numbers{} : Numbers{undefined(MpInterval())};
  });
  if (!failure.empty()) {
    throw_no_basis(interval);
  }
  return std::move(*tree);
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
                       const Monitor& monitor) {
  const Allowance allowance{monitor};
  const FloatGuard guard;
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
      state->trees[order].push_back(fit_tree(splines, interval, order, format, allowance));
      position_bits = std::max(position_bits, state->trees[order].back().position_bits);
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
