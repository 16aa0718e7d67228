#include "threshold/box_forms.hpp"

#include "number/ball.hpp"
#include "number/powers.hpp"
#include "section/section_proof.hpp"
#include "spline/knot_removal.hpp"
#include "spline/model.hpp"
#include "threshold/guard.hpp"
#include "threshold/probe.hpp"

#include <map>

namespace ecspline::detail {

/// The factors of functions k and k - 1 in the combination that has no jump. Both are positive
/// wherever `earlier` has the sign `expected` and `jump` the other, and nothing else is claimed.
template <class T>
std::pair<SlopeForm<T>, SlopeForm<T>> removal_weights(const SlopeForm<T>& jump,
                                                      const SlopeForm<T>& earlier, Sign expected) {
  // A quotient is the tighter form while its divisor varies little.
  constexpr long steady_bits = 3;
  if (known_bits(earlier) >= steady_bits) {
    return {constant(jump, 1), -jump / earlier};
  }
  // Any positive constant will do. This one keeps the functions at their size.
  constexpr long widest = 1L << 16;
  const Rational size = two_to_the(-std::clamp(magnitude_exponent(earlier), -widest, widest));
  const SlopeForm<T> unit = constant(jump, expected == Sign::positive ? size : Rational(-size));
  return {earlier * unit, -jump * unit};
}

namespace {

template <class T>
void give_sides(Environment<SlopeForm<T>>& environment, const Bindings& bindings,
                const ParameterBox& box) {
  const T& like = environment.like.centre();
  for (std::size_t axis = 0; axis < box.size(); ++axis) {
    Rational middle = (box[axis].lower + box[axis].upper) / 2;
    Rational radius = box[axis].upper - middle;
    if (!std::is_same_v<T, Ball> && radius != 0 && abs(middle) == radius) {
      // Without a rounding error the form ends at 0 itself, where a root is still defined.
      radius = upper_rational(MpInterval(radius, 32));
      middle = sgn(middle) * radius;
    }
    std::vector<typename SlopeForm<T>::Slope> slopes;
    if (radius != 0) {
      slopes.push_back({axis, constant(like, radius)});
    }
    auto& entry = environment.parameters[bindings.free()[axis]];
    entry.value = SlopeForm<T>(constant(like, middle), std::move(slopes));
    entry.rational.reset();
  }
}

template <class T>
struct Jumps {
  Verdict verdict = Verdict::suitable;
  /// The first whose sign is open.
  std::optional<SlopeForm<T>> open{};
  /// What the signs at the centre say.
  Verdict hint = Verdict::suitable;
};

/// One wrong jump settles the box, even after an open one: see docs/proofs.md.
template <class T>
Jumps<T> test_jumps(const Chain<SlopeForm<T>>& chain, const Allowance& allowance) {
  // Past this many, the forms are too wide to show anything.
  constexpr std::size_t most_open_knots = 8;
  Jumps<T> found;
  KnotRemoval<SlopeForm<T>> removal;
  removal.start(chain);
  std::size_t open_knots = 0;
  const auto visit = [&](std::size_t /*h*/, std::size_t k, const SlopeForm<T>& jump) {
    const Sign all_over = sign(jump);
    if (all_over == expected_sign(k) || found.verdict == Verdict::not_suitable) {
      return;
    }
    found.verdict = is_nonzero(all_over) ? Verdict::not_suitable : Verdict::undecided;
    if (!found.open) {
      found.open = jump;
    }
    if (const Sign centre = sign(jump.centre());
        centre != expected_sign(k) && found.hint == Verdict::suitable) {
      found.hint = is_nonzero(centre) ? Verdict::not_suitable : Verdict::undecided;
    }
  };
  for (std::size_t knot = 1; knot < chain.size() && found.verdict != Verdict::not_suitable &&
                             open_knots < most_open_knots;
       ++knot) {
    if (const std::size_t ties = chain.layout().ties(knot); ties >= 2) {
      poll(allowance);
      removal.cross(chain, knot, ties, visit);
      open_knots += found.open ? 1 : 0;
    }
  }
  return found;
}

template <class T>
bool is_wholly_defined(const Matrix<T>& matrix) {
  return std::all_of(matrix.data(), matrix.data() + matrix.rows() * matrix.columns(),
                     [](const T& entry) { return is_defined(entry); });
}

/// The tests at one precision.
template <class T>
class Rung {
public:
  using Form = SlopeForm<T>;

  Rung(const Instance& instance, const T& like)
      : instance_(&instance), fixed_(instance, Form(like), Scale::any) {}

  Verdict section(const Patch& patch, const ParameterBox& box, const Allowance& allowance) {
    const Environment<Form> environment = over(box);
    // The jumps on a long row of short pieces would widen the forms far more than these do.
    const bool by_determinants = !patch.form->exponential() && !patch.form->is_known_family();
    if (by_determinants) {
      poll(allowance);
      const Matrix<Form> jets = patch_transfer(patch, environment).jets;
      for (std::size_t zeros = 1; zeros < jets.rows(); ++zeros) {
        if (!is_nonzero(sign(determinant(section_hermite_matrix(jets, zeros))))) {
          return Verdict::undecided;
        }
      }
    }
    const Join<Form> join = [&](const std::vector<const LocalBasis<Form>*>& pieces) {
      const Verdict verdict =
          by_determinants ? Verdict::suitable : test_jumps(smooth_chain(pieces), allowance).verdict;
      return verdict == Verdict::suitable       ? Findings{}
             : verdict == Verdict::not_suitable ? Findings{.failure = Finding{}}
                                                : Findings{.open = Finding{}};
    };
    const Findings found = prove_section(patch, environment, join, allowance);
    return found.failure ? Verdict::not_suitable
           : found.open  ? Verdict::undecided
                         : Verdict::suitable;
  }

  /// Sets `blur` to the exponent of the rounding error, if that is what keeps a sign open.
  FormAnswer knots(const Window& window, const ParameterBox& box, const Allowance& allowance,
                   std::optional<long>& blur) {
    Model<Form> model(*instance_, over(box), Scale::any);
    std::vector<const LocalBasis<Form>*> varying;
    const auto basis = [&](std::size_t offset) -> const LocalBasis<Form>& {
      const std::size_t interval = interval_at(instance_->description(), window, offset);
      return varies(instance_->patches()[instance_->patch_of(interval)])
                 ? *varying.emplace_back(&model.basis(interval))
                 : fixed_.basis(interval);
    };
    const Jumps<T> found = test_jumps(model.chain(window, basis), allowance);
    blur.reset();
    if (found.verdict != Verdict::undecided) {
      return {found.verdict};
    }
    const Form& open = *found.open;
    if (const long error = width_exponent(open.centre());
        !is_defined(open.centre()) || error + 3 > width_exponent(open.spread())) {
      blur = error;
    }
    const bool bases_exist =
        is_defined(open) || std::ranges::all_of(varying, [](const LocalBasis<Form>* found_basis) {
          return is_wholly_defined(found_basis->left_inverse) &&
                 is_wholly_defined(found_basis->right);
        });
    return {Verdict::undecided, bases_exist ? steepest_axes(open) : std::vector<std::size_t>(),
            found.hint};
  }

private:
  [[nodiscard]] Environment<Form> over(const ParameterBox& box) const {
    Environment<Form> environment = fixed_.environment();
    give_sides(environment, instance_->bindings(), box);
    return environment;
  }

  const Instance* instance_;
  Model<Form> fixed_;
};

} // namespace

Environment<SlopeForm<MpInterval>> forms_over(const Bindings& bindings, const ParameterBox& box,
                                              long bits) {
  auto environment = bindings.environment(SlopeForm(MpInterval(bits)));
  give_sides(environment, bindings, box);
  return environment;
}

struct FormTests::State {
  State(const Instance& given, long most_bits, const Allowance& allowed, double& total)
      : instance(&given), max_bits(std::min(most_bits, budget::probe_bits)),
        allowance(counting(allowed, steps)), work(&total), doubles(given, Ball{}) {}

  Rung<MpInterval>& rung(long bits) {
    return finer.try_emplace(bits, *instance, MpInterval(bits)).first->second;
  }
  [[nodiscard]] long first_bits(const ParameterBox& box) const {
    return std::min(whole_words(96 + resolution_of(box)), max_bits);
  }

  /// For the steps since the last call.
  void charge(double each, long bits) {
    const double factor = bits == 53 ? 1 : fine_work * (1 + static_cast<double>(bits) / 512);
    *work += each * factor * static_cast<double>(std::exchange(steps, 0));
  }

  const Instance* instance;
  long max_bits;
  long steps = 0;
  Allowance allowance;
  double* work;
  Rung<Ball> doubles;
  std::map<long, Rung<MpInterval>> finer;
};

FormTests::FormTests(const Instance& instance, long max_bits, const Allowance& allowance,
                     double& work)
    : state_(std::make_unique<State>(instance, max_bits, allowance, work)) {}

FormTests::~FormTests() = default;

Verdict FormTests::section(const Patch& patch, const ParameterBox& box) {
  const Verdict verdict = state_->doubles.section(patch, box, state_->allowance);
  const double each = patch.form->exponential() ? 1 : 24;
  state_->charge(each, 53);
  // This test cannot tell a wide box from too few bits, so only a narrow one gets more.
  const auto n = static_cast<long>(patch.form->dimension);
  if (verdict != Verdict::undecided || resolution_of(box) + 4 * n < 32) {
    return verdict;
  }
  const long bits = std::min(whole_words(state_->first_bits(box) + 16 * n), state_->max_bits);
  const Verdict finer = state_->rung(bits).section(patch, box, state_->allowance);
  state_->charge(each, bits);
  return finer;
}

FormAnswer FormTests::knots(const Window& window, const ParameterBox& box) {
  std::optional<long> blur;
  FormAnswer answer = state_->doubles.knots(window, box, state_->allowance, blur);
  state_->charge(1, 53);
  for (const long bits :
       blur ? rungs({state_->first_bits(box), state_->max_bits, 3}) : std::vector<long>()) {
    const long before = *blur;
    answer = state_->rung(bits).knots(window, box, state_->allowance, blur);
    state_->charge(1, bits);
    // An error that does not shrink is not one of rounding.
    if (!blur || *blur + 16 > before) {
      break;
    }
  }
  return answer;
}

} // namespace ecspline::detail
