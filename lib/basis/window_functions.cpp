#include "basis/window_functions.hpp"

#include "spline/extraction.hpp"
#include "spline/model.hpp"

#include <map>

namespace ecspline::detail {
namespace {

/// Writes the transition functions in the generators of each interval.
template <class T>
class WindowFunctions {
public:
  WindowFunctions(const Instance& instance, const Window& window, const T& zero,
                  const Allowance& allowance)
      : instance_(instance), window_(window), allowance_(allowance), zero_(zero),
        model_(instance, zero_), layout_(layout_of(instance, window)) {
    for (std::size_t offset = core_begin(); offset < core_end(); ++offset) {
      const std::size_t m = layout_.order(offset) + 1;
      Matrix<T>& unsolved = core_.emplace_back(m, m, undefined(zero_));
      for (std::size_t g = 0; g < m; ++g) {
        unsolved(g, 0) = constant(zero_, g == 0 ? 1 : 0);
      }
    }
  }

  std::vector<Segment> solve() && {
    const Chain<T> chain = model_.chain(window_);
    const bool local = !chain.has_long_steep_run();
    if (local) {
      solve_in_local_bases(chain, nullptr);
    }
    // With large sections, what is left undefined most likely lacks bits, and doubling those costs
    // less than a system for each function.
    const auto m = static_cast<long>(layout_.largest_order() + 1);
    if (!local || zero_.bits() >= std::min(4 * m * m, 2048L)) {
      solve_rest_in_generators();
    }
    std::vector<Segment> segments;
    segments.reserve(core_.size());
    for (std::size_t offset = core_begin(); offset < core_end(); ++offset) {
      if (patch(offset).form->quasi) {
        clear_absent_generators(offset);
      }
      segments.push_back({patch(offset).form, instance_.knot(interval(offset)),
                          std::move(core_[offset - core_begin()])});
    }
    return segments;
  }

  std::vector<FineSegment> solve_with_jets() && {
    std::vector<Matrix<T>> left_jets = core_;
    solve_in_local_bases(model_.chain(window_), &left_jets);
    std::vector<FineSegment> segments;
    segments.reserve(core_.size());
    for (std::size_t k = 0; k < core_.size(); ++k) {
      segments.push_back({patch(core_begin() + k).form, instance_.knot(interval(core_begin() + k)),
                          std::move(core_[k]), std::move(left_jets[k])});
    }
    return segments;
  }

private:
  [[nodiscard]] std::size_t core_begin() const { return window_.offset(window_.core_begin); }
  [[nodiscard]] std::size_t core_end() const { return window_.offset(window_.core_end); }
  [[nodiscard]] std::size_t interval(std::size_t offset) const {
    return interval_at(instance_.description(), window_, offset);
  }
  [[nodiscard]] const Patch& patch(std::size_t offset) const {
    return instance_.patches()[instance_.patch_of(interval(offset))];
  }
  T& coefficient(std::size_t offset, std::size_t generator, std::size_t function) {
    return core_[offset - core_begin()](generator, 1 + function - layout_.first(offset));
  }
  /// Column j: the derivatives of order 0 to m - 1 of the constant (j = 0) and of the generators.
  [[nodiscard]] Matrix<T> jets(std::size_t offset, End end) const {
    const SectionForm& form = *patch(offset).form;
    const std::size_t n = form.dimension;
    const T t = end == End::left ? zero_ : evaluate_like(patch(offset).length, zero_);
    const Position<T> position{form.uses_x() ? evaluate_like(patch(offset).left, t) + t : t, t};
    Matrix<T> found = end_derivatives(form, Environment<T>{zero_}, end, position);
    Matrix<T> all = Matrix<T>::identity(n + 1, zero_);
    for (std::size_t k = 0; k <= n && n > 0; ++k) {
      std::move(&found(k, 0), &found(k, 0) + n, &all(k, 1));
    }
    return all;
  }

  /// A function that starts or ends here with many zeros lacks some generators. Only an exact zero
  /// shows that their infinite derivatives do not reach it.
  void clear_absent_generators(std::size_t offset) {
    const auto& [left, right] = patch(offset).form->quasi->ends;
    const std::size_t n = layout_.order(offset);
    for (std::size_t r = 0; r < n; ++r) {
      const bool starts = left && r >= layout_.ties(offset);
      const bool ends = right && r + layout_.ties(offset + 1) < n;
      for (std::size_t g = 0; g < n; ++g) {
        T& weight = coefficient(offset, g + 1, layout_.first(offset) + r);
        if (is_defined(weight) &&
            ((starts && left->most_zeros[g] <= r) || (ends && right->most_zeros[g] < n - r))) {
          weight = zero_;
        }
      }
    }
  }

  const Matrix<T>& jets_at_left(std::size_t offset) {
    const SectionForm* const form = patch(offset).form;
    const auto [known, fresh] = jets_at_left_.try_emplace(form);
    if (fresh || form->uses_x()) {
      known->second = jets(offset, End::left);
    }
    return known->second;
  }

  /// At the left knot, a rising exponential is too small to be read from the jets without losing
  /// bits in proportion to the tension. So this reads the weights at the right knot too.
  void sharpen_from_right(Matrix<T>& weights, std::size_t offset, const LocalBasis<T>& basis,
                          Matrix<T> level) const {
    const std::size_t n = level.rows();
    for (std::size_t h = 0; h < n / 2; ++h) {
      level.swap_rows(h, n - 1 - h);
    }
    const Matrix<T> generators = jets(offset, End::right);
    const Matrix<T> again = detail::solve(generators.block(1, 1, n, n), basis.right * level);
    for (std::size_t k = 0; k < n * n; ++k) {
      if (width_exponent(again.data()[k]) < width_exponent(weights.data()[k])) {
        weights.data()[k] = again.data()[k];
      }
    }
  }

  /// `left_jets`, unless null, gets the derivatives of the functions at each left knot.
  void solve_in_local_bases(const Chain<T>& chain, std::vector<Matrix<T>>* left_jets) {
    const Extraction<T> extraction(chain, choose_solver(chain), allowance_);
    const std::vector<std::vector<T>> left_values = extraction.left_values();
    for (std::size_t offset = core_begin(); offset < core_end(); ++offset) {
      poll(allowance_);
      const std::size_t n = layout_.order(offset);
      if (n == 0) {
        continue;
      }
      const Matrix<T>& generators = jets_at_left(offset);
      const LocalBasis<T>& basis = chain.basis(offset);
      const Matrix<T> derivatives = basis.left * extraction.level(offset);
      Matrix<T> weights = detail::solve(generators.block(1, 1, n, n), derivatives);
      // A unit of growth costs 1.44 bits, and a value of 53 bits must be left with room to spare.
      if (basis.growth > static_cast<double>(precision(zero_) - 56) / 6) {
        sharpen_from_right(weights, offset, basis, extraction.level(offset));
      }
      const Matrix<T> at_left = generators.block(0, 1, 1, n) * weights;
      for (std::size_t r = 0; r < n; ++r) {
        const std::size_t function = layout_.first(offset) + r;
        coefficient(offset, 0, function) = left_values[offset][r] - at_left(0, r);
        for (std::size_t g = 0; g < n; ++g) {
          coefficient(offset, g + 1, function) = weights(g, r);
        }
        for (std::size_t k = 0; left_jets != nullptr && k <= n; ++k) {
          (*left_jets)[offset - core_begin()](k, r + 1) =
              k == 0 ? left_values[offset][r] : derivatives(k - 1, r);
        }
      }
    }
  }

  /// Needs no local basis, so it also works on a section that is too long for design.
  std::vector<Frame<T>> generator_frames() {
    std::vector<Frame<T>> frames;
    for (std::size_t offset = 0; offset < window_.size(); ++offset) {
      const Matrix<T> right = jets(offset, End::right);
      const std::size_t ties = layout_.ties(offset + 1);
      Matrix<T> passed = right.block(0, 0, ties + 1, right.columns());
      connect([&](std::size_t i, std::size_t j) -> T& { return passed(i + 1, j); },
              ties > 0 ? model_.connection(interval(offset + 1)) : nullptr,
              right.block(1, 0, ties, right.columns()), ties, right.columns());
      frames.push_back({jets(offset, End::left), right, std::move(passed)});
    }
    return frames;
  }

  void solve_rest_in_generators() {
    std::vector<Frame<T>> frames;
    const std::size_t last = layout_.first(core_end() - 1) + layout_.order(core_end() - 1);
    for (std::size_t function = layout_.first(core_begin()); function < last; ++function) {
      const Support support = layout_.support(function);
      const std::size_t begin = std::max(support.begin, core_begin());
      const std::size_t end = std::min(support.end, core_end());
      bool solved = true;
      for (std::size_t offset = begin; offset < end; ++offset) {
        solved = solved && is_defined(coefficient(offset, 0, function));
      }
      if (solved) {
        continue;
      }
      if (frames.empty()) {
        frames = generator_frames();
      }
      const Transition<T> found = solve_transition<T>(
          {&frames[support.begin], support.end - support.begin}, support, allowance_);
      for (std::size_t offset = begin; offset < end && !found.coefficients.empty(); ++offset) {
        for (std::size_t g = 0; g <= layout_.order(offset); ++g) {
          coefficient(offset, g, function) = found.coefficients[offset - support.begin](g, 0);
        }
      }
    }
  }

  const Instance& instance_;
  Window window_;
  const Allowance& allowance_;
  T zero_;
  Model<T> model_;
  Layout layout_;
  std::vector<Matrix<T>> core_;
  std::map<const SectionForm*, Matrix<T>> jets_at_left_;
};

} // namespace

std::vector<Segment> solve_window(const Instance& instance, const Window& window, long bits,
                                  const Allowance& allowance) {
  return WindowFunctions(instance, window, MpInterval(bits), allowance).solve();
}

std::vector<FineSegment> solve_window_finely(const Instance& instance, const Window& window,
                                             const Allowance& allowance) {
  return WindowFunctions(instance, window, FineBall{}, allowance).solve_with_jets();
}

} // namespace ecspline::detail
