// A tie is decided by proving zero something that no suitable space lets vanish: a Wronskian or a
// Hermite determinant. Enclosures pick the candidates, so exact work is done for those alone.

#include "criterion/pass.hpp"
#include "expression/normal_form.hpp"
#include "number/budget.hpp"
#include "number/symbolic.hpp"
#include "spline/hermite.hpp"
#include "spline/model.hpp"

namespace ecspline::detail {
namespace {

template <class T>
bool is_singular(const Matrix<T>& matrix) {
  // Without division, symbolic entries stay polynomials.
  constexpr std::size_t largest_division_free = 5;
  return sign(matrix.rows() <= largest_division_free ? division_free_determinant(matrix)
                                                     : determinant(matrix)) == Sign::zero;
}

template <class T>
std::optional<Finding> wronskian_tie(const Patch& patch, const Finding& open, const T& like) {
  // With `quasi`, an end was either proved regular or may have a Wronskian of zero.
  if (open.kind == Finding::Kind::wronskian_at_end && patch.form->may_degenerate) {
    return std::nullopt;
  }
  const std::vector<Expression> points =
      open.kind == Finding::Kind::wronskian_at_end
          ? std::vector{Expression(open.piece.begin) * patch.length}
          : notable_points({patch.left, patch.length}, open.piece);
  for (const Expression& t : points) {
    const Expression x = simplified_difference(t, -patch.left);
    const auto wronskian = [&]<class U>(const U& number) {
      return wronskian_part(
          *patch.form, basis_derivatives(*patch.form, Environment<U>{number},
                                         {evaluate_like(x, number), evaluate_like(t, number)}));
    };
    if (!is_nonzero(sign(determinant(wronskian(MpInterval(256 + 4 * open.piece.depth))))) &&
        is_singular(wronskian(like))) {
      Finding tie{.kind = open.kind, .piece = open.piece};
      tie.point = x;
      return tie;
    }
  }
  return std::nullopt;
}

template <class T>
std::optional<Finding> section_hermite_tie(const Patch& patch, const T& like, long bits) {
  const std::size_t n = patch.form->dimension;
  const Matrix<MpInterval> enclosed =
      patch_transfer(patch, Environment<MpInterval>{MpInterval(bits)}).jets;
  std::optional<Matrix<T>> exact;
  for (std::size_t p = n - 1; p > 0; --p) {
    if (is_nonzero(sign(determinant(section_hermite_matrix(enclosed, p))))) {
      continue;
    }
    if (!exact) {
      exact = patch_transfer(patch, Environment<T>{like}).jets;
    }
    if (is_singular(section_hermite_matrix(*exact, p))) {
      return Finding{.kind = Finding::Kind::section_hermite, .column = p};
    }
  }
  return std::nullopt;
}

template <class T>
Findings section_tie(const Patch& patch, const Findings& open, const T& like, long bits) {
  const Finding::Kind kind = open.open->kind;
  const bool wronskian =
      kind == Finding::Kind::wronskian_at_end || kind == Finding::Kind::wronskian_inside;
  std::optional<Finding> tie =
      wronskian ? wronskian_tie(patch, *open.open, like) : section_hermite_tie(patch, like, bits);
  return tie ? Findings{.failure = std::move(tie)} : open;
}

template <class T>
Findings hermite_tie(const DerivedSpace& space, Test test, const Window& window,
                     const Findings& open, const T& like, long bits, const Allowance& allowance) {
  const MpInterval precise(bits);
  Model<MpInterval> enclosed_model(space, precise);
  Model<T> exact_model(space, like);
  WindowSource<MpInterval> enclosed(enclosed_model, window);
  WindowSource<T> exact(exact_model, window);
  const Layout layout = layout_of(space, window);
  const auto interval = [&](std::size_t offset) {
    return interval_at(space.description(), window, offset);
  };
  for (std::size_t function = 1; function < layout.function_count(); ++function) {
    poll(allowance);
    const std::optional<Support> support = layout.hermite_support(function);
    // The function before the determinant has the zero, on the interval where it starts.
    const Support earlier = layout.support(function - 1);
    if (!support || (test != Test::crossings && !window.in_core(earlier.begin)) ||
        is_nonzero(sign(determinant(hermite_matrix(enclosed, *support, precise)))) ||
        !is_singular(hermite_matrix(exact, *support, like))) {
      continue;
    }
    if (test == Test::crossings) {
      const std::size_t knot = support->end - 1;
      return {.failure = Finding{.kind = Finding::Kind::jump,
                                 .interval = interval(knot),
                                 .row = layout.ties(knot) - 1}};
    }
    const Chain<MpInterval> chain = enclosed_model.chain(window);
    const bool exists = !BernsteinFrames(chain).solve(earlier, allowance).coefficients.empty();
    return {.failure = Finding{exists ? Finding::Kind::entry : Finding::Kind::degenerate, 0,
                               interval(earlier.begin), earlier.left_order, earlier.left_order}};
  }
  return open;
}

class RationalPass final : public Pass {
public:
  RationalPass(long max_bits, long interval_bits, const Allowance& allowance)
      : max_bits_(static_cast<std::size_t>(max_bits)), interval_bits_(interval_bits),
        allowance_(allowance) {}

  Findings section(const Patch& patch, const Findings& open) override {
    return section_tie(patch, open, like(patch.form->dimension, 1), interval_bits_);
  }

  Findings knots(const DerivedSpace& space, Test test, const Window& window,
                 const Findings& open) override {
    const ExactRational zero = like(space.largest_order(), window.size());
    Model<ExactRational> model(space, zero);
    const Chain<ExactRational> chain = model.chain(window);
    bool any_rational = false;
    for (std::size_t offset = 0; offset < chain.size() && !any_rational; ++offset) {
      const std::size_t n = chain.layout().order(offset);
      const std::size_t interval = interval_at(space.description(), window, offset);
      const SectionForm& form = *space.patch(space.instance().patch_of(interval)).form;
      // An exponential is rational only at 0, and its basis would be dear to try.
      any_rational = n > 0 && (form.polynomial() || !form.exponential()) &&
                     is_defined(chain.basis(offset).left_inverse(n - 1, 0));
    }
    if (!any_rational) {
      return open;
    }
    CrossingTest<ExactRational> crossings;
    Findings found = run_test(test, crossings, chain, space.description(), window, allowance_);
    if (!found.open || (found.failure && found.failure->precedes(*found.open))) {
      return found;
    }
    Findings tie = hermite_tie(space, test, window, open, zero, interval_bits_, allowance_);
    if (found.failure) {
      keep_first(tie.failure, *found.failure);
    }
    return tie;
  }

private:
  /// The more operations there are, the smaller the numbers must stay.
  [[nodiscard]] ExactRational like(std::size_t n, std::size_t intervals) const {
    return {Rational(),
            std::clamp(static_cast<std::size_t>(allowance_.scaled(budget::rational_work)) /
                           (intervals * n * n * n),
                       budget::least_rational_bits, max_bits_)};
  }

  std::size_t max_bits_;
  long interval_bits_;
  const Allowance& allowance_;
};

class SymbolicPass final : public Pass {
public:
  SymbolicPass(long bits, long interval_bits, const Allowance& allowance)
      : zero_(bits), bits_(interval_bits), allowance_(allowance) {}

  Findings section(const Patch& patch, const Findings& open) override {
    return section_tie(patch, open, zero_, bits_);
  }

  Findings knots(const DerivedSpace& space, Test test, const Window& window,
                 const Findings& open) override {
    return hermite_tie(space, test, window, open, zero_, bits_, allowance_);
  }

private:
  Symbolic zero_;
  long bits_;
  const Allowance& allowance_;
};

} // namespace

std::unique_ptr<Pass> exact_pass(const Stage& stage, long interval_bits,
                                 const Allowance& allowance) {
  if (stage.kind == Stage::Kind::rationals) {
    return std::make_unique<RationalPass>(stage.bits, std::clamp(interval_bits, 256L, 1024L),
                                          allowance);
  }
  return std::make_unique<SymbolicPass>(stage.bits, std::max(interval_bits, 1024L), allowance);
}

} // namespace ecspline::detail
