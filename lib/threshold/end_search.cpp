#include "threshold/end_search.hpp"

#include "enclose/piece.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "expression/evaluate.hpp"
#include "number/allowance.hpp"
#include "threshold/bracket.hpp"
#include "threshold/certifier.hpp"

#include <set>

namespace ecspline::detail {
namespace {

class Searcher {
public:
  Searcher(Prover& prover, const EndSearch& search, const Allowance& allowance)
      : prover_(prover), search_(search), allowance_(allowance), digits_(search.digits),
        scale_(two_to_the(std::max(0L, binary_exponent(search.start)))), position_(search.start),
        states_(prover.guards().size(), {search.start}), first_work_(prover.values().work()),
        certifier_(prover, search) {}

  FoundEnd run() {
    aim_at_bound();
    // Determinants of a high order are slow to bound, and here point checks can do their job.
    const auto is_hermite = [](const Guard& guard) { return guard.kind == Guard::Kind::hermite; };
    if (search_.monotone && std::ranges::all_of(prover_.guards(), [&](const Guard& guard) {
          return guard.about_validity || is_hermite(guard);
        })) {
      for (std::size_t guard = 0; guard < states_.size(); ++guard) {
        states_[guard].given_up = is_hermite(prover_.guards()[guard]);
      }
    }
    for (;;) {
      march();
      if (!target_ && std::ranges::all_of(states_, &State::clear_for_ever)) {
        return {{.message = "no determinant has a zero further out"}, position_, position_};
      }
      sample();
      if (!target_) {
        return stop_short();
      }
      if (search_.monotone && !past(target_->inner, proved())) {
        reach_exactly();
      }
      const Approach approach = past(target_->inner, proved()) ? Approach::sampled
                                : reached_exactly_             ? Approach::proved_to_root
                                                               : Approach::proved;
      if (std::optional<RangeEnd> end = certifier_.certify(
              *target_, approach,
              digits_ < search_.digits + allowance_.scaled(budget::extra_digits))) {
        return {std::move(*end), nearer(proved(), target_->inner), target_->inner};
      }
      // The suitable values go on past the bracket, so look again more closely.
      digits_ = 2 * digits_ + 20;
      target_.reset();
      tried_.clear();
      reached_exactly_ = false;
      aim_at_bound();
    }
  }

private:
  struct State {
    /// The guard has no zero from the start to here.
    Rational cleared;
    /// Nor up to here, although it may be zero at this very value.
    std::optional<Rational> open_until{};
    bool clear_for_ever = false;
    bool given_up = false;
    long failures = 0;
  };

  /// The first guard that is in the way of a step.
  struct Obstacle {
    std::size_t guard;
    StretchProver::Result cause;
  };

  [[nodiscard]] bool past(const Rational& a, const Rational& b) const {
    return search_.direction > 0 ? a > b : a < b;
  }
  [[nodiscard]] Rational nearer(const Rational& a, const Rational& b) const {
    return past(a, b) ? b : a;
  }

  /// Where the proof has got to.
  [[nodiscard]] Rational proved() const {
    Rational reach = position_;
    for (const State& state : states_) {
      reach = state.given_up ? nearer(reach, state.cleared) : reach;
    }
    return reach;
  }

  /// The width of a bracket at `value`, which must leave the start outside.
  [[nodiscard]] Rational tolerance(const Rational& value) const {
    Rational width = tolerance_at(value, digits_);
    while (value != search_.start && width > abs(value - search_.start)) {
      width /= 10;
    }
    return width;
  }
  [[nodiscard]] long error_exponent(const Rational& value) const {
    return binary_exponent(tolerance(value)) - 32;
  }

  [[nodiscard]] Target target_in(const Root& root, const Bracket& bracket) const {
    return search_.direction > 0 ? Target{root, bracket.lower, bracket.upper}
                                 : Target{root, bracket.upper, bracket.lower};
  }
  [[nodiscard]] Target target_at(const Root& root) const {
    const Rational width = tolerance(root.value);
    const Rational error = root.exact ? Rational(0) : Rational(width >> 24);
    return target_in(root, bracket_around(root.value, error, width));
  }

  void aim_at_bound() {
    if (!search_.bound) {
      return;
    }
    const Expression& bound = *search_.bound;
    const std::optional<Rational> fraction = evaluate_like(bound, ExactRational{}).value;
    const Expression distance = bound - Expression(search_.start);
    Root root{.value = fraction.value_or(search_.start),
              .exact = fraction || constant_sign(distance) == Sign::zero};
    if (!root.exact) {
      // The bracket must leave the start outside, so its width depends on the distance.
      root.value += middle_rational(enclose_constant(distance, 64));
      const long goal = error_exponent(root.value);
      const MpInterval precise =
          enclose_constant(bound, 64 + std::max(0L, binary_exponent(root.value)) - goal);
      root.value = middle_rational(precise);
      if (width_exponent(precise) > error_exponent(root.value) ||
          !past(root.value, search_.start)) {
        throw UndecidedError("the bound '" + brief_text(bound) +
                             "' cancels too much, or is too close to the start; write it in a "
                             "simpler form");
      }
    }
    target_ = target_at(root);
    target_->is_bound = true;
  }

  /// Moves on in steps that grow while they succeed, until the target or the horizon.
  void march() {
    const bool algebraic = std::ranges::all_of(
        prover_.guards(), [](const Guard& guard) { return guard.degree.has_value(); });
    const Rational horizon = scale_ * two_to_the(algebraic ? 1024 : 40);
    Rational step = scale_ / 2;
    bool shortened = false;
    for (long streak = 0; !target_ || past(target_->inner, position_);) {
      if (!target_ && (!has_open_guards() || abs(position_ - search_.start) > horizon)) {
        return;
      }
      report_progress();
      Rational next = position_ + search_.direction * step;
      if (target_ && !past(target_->inner, next)) {
        next = target_->inner;
        if (reach_exactly()) {
          return;
        }
      }
      const std::optional<Obstacle> obstacle = advance(next);
      if (!obstacle) {
        // A step that has just been shortened is not lengthened at once.
        step *= ++streak > 8 && algebraic ? 256 : streak > 1 || !shortened ? 2 : 1;
      } else if (!aim_before(*obstacle, next) || past(target_->inner, next)) {
        streak = 0;
        shortened = true;
        step = two_to_the(binary_exponent(next - position_) - 1);
        count_failure(obstacle->guard);
      }
    }
    reach_exactly();
  }

  /// Tries to settle each guard for good, and says whether any is left.
  bool has_open_guards() {
    bool open = false;
    for (std::size_t guard = 0; guard < states_.size(); ++guard) {
      State& state = states_[guard];
      if (!state.clear_for_ever && !state.given_up) {
        poll(allowance_);
        state.clear_for_ever = prover_.clear_for_ever(guard, state.cleared, search_.direction);
        open = open || !state.clear_for_ever;
      }
    }
    return open;
  }

  [[nodiscard]] bool needs_proof(const State& state, const Rational& point) const {
    return !state.clear_for_ever && !state.given_up && past(point, state.cleared);
  }

  /// Whether a new target was found on the way to `next`, or a little past it.
  bool aim_before(const Obstacle& obstacle, const Rational& next) {
    if (obstacle.cause == StretchProver::Result::too_long) {
      return false;
    }
    if (retarget(obstacle.guard, position_, next)) {
      return true;
    }
    // Where huge terms cancel in the determinants, only point checks can find their zero. The same
    // goes for a zero that is born inside an interval.
    constexpr long patience = 6;
    const bool inside = prover_.guards()[obstacle.guard].kind == Guard::Kind::condition_inside;
    if ((!inside && obstacle.cause != StretchProver::Result::fails_at_far) ||
        ++unexplained_ % patience != 0 ||
        (inside && probe(search_.test, Expression(next)) != PointVerdict::invalid)) {
      return false;
    }
    std::optional<Target> before = target_;
    narrow(Rational(position_), next);
    if (!target_) {
      target_ = std::move(before);
      return false;
    }
    return true;
  }

  /// Moves to `next` unless a guard is in the way.
  std::optional<Obstacle> advance(const Rational& next) {
    const bool last = target_ && next == target_->inner;
    const long closeness = last ? 32 - binary_exponent(target_->outer - next) : 0;
    for (std::size_t guard = 0; guard < states_.size(); ++guard) {
      State& state = states_[guard];
      if (needs_proof(state, next)) {
        poll(allowance_);
        const StretchProver::Result result =
            prover_.step(guard, {state.cleared, next, false, closeness}, closeness == 0);
        if (result != StretchProver::Result::proved) {
          return Obstacle{guard, result};
        }
        state.cleared = next;
      }
    }
    position_ = next;
    return std::nullopt;
  }

  /// Tries to prove the whole open stretch up to a rational target.
  bool reach_exactly() {
    if (reached_exactly_ || !target_->root.exact) {
      return reached_exactly_;
    }
    const Rational& end = target_->root.value;
    bool reached = true;
    for (std::size_t guard = 0; guard < states_.size(); ++guard) {
      poll(allowance_);
      State& state = states_[guard];
      // A guard that was given up short of the bracket makes the approach sampled anyway.
      const bool matters = !state.clear_for_ever && past(end, state.cleared) &&
                           !(state.given_up && past(target_->inner, state.cleared));
      if (!matters || state.open_until == end) {
        continue;
      }
      if (prover_.clear(guard, {state.cleared, end, true})) {
        state.open_until = end;
        state.cleared = past(target_->inner, state.cleared) ? target_->inner : state.cleared;
      } else if (!prover_.guards()[guard].is_function()) {
        reached = false; // It must creep up to a section that degenerates, but the rest need not.
      } else {
        return false;
      }
    }
    if (!reached) {
      return false;
    }
    position_ = target_->inner;
    reached_exactly_ = true;
    return true;
  }

  void count_failure(std::size_t guard) {
    State& state = states_[guard];
    ++state.failures;
    const double most = search_.monotone ? budget::failures_if_monotone : budget::failures;
    state.given_up =
        state.failures > allowance_.scaled(most) ||
        (state.failures > allowance_.scaled(budget::free_failures) && work() > (target_ ? 3 : 1));
  }

  /// In units of the budget.
  [[nodiscard]] double work() const {
    return (prover_.values().work() - first_work_) /
           static_cast<double>(allowance_.scaled(budget::end_work));
  }

  void report_progress() const {
    constexpr std::size_t whole = 1000;
    const double part =
        target_ ? Rational((position_ - search_.start) / (target_->inner - search_.start)).get_d()
                : work();
    report(allowance_, search_.stage, static_cast<std::size_t>(std::clamp(part, 0.0, 1.0) * whole),
           whole);
  }

  /// Looks for a zero of the guard from `near` to about `far`, and makes it the target if it comes
  /// before the present one.
  bool retarget(std::size_t guard, const Rational& near, const Rational& far) {
    if (!prover_.guards()[guard].is_function()) {
      return false;
    }
    std::optional<Root> root = approx_root(prover_, guard, near, far, far);
    if (!root) {
      return false;
    }
    if (target_) {
      const bool tie =
          binary_exponent(root->value - target_->root.value) < root->error_exponent + 4;
      if (tie ? !tried_.insert(guard).second : past(root->value, target_->root.value)) {
        return false;
      }
    }
    // The rough value cannot tell how close to the start the zero is.
    for (int round = 0; round < 3 && root && !root->exact; ++round) {
      root = refine_root(prover_, guard, *root, error_exponent(root->value));
      if (root && root->error_exponent <= error_exponent(root->value)) {
        break;
      }
    }
    if (!root || past(near, root->value)) {
      return false;
    }
    Target target = target_at(*root);
    target.guard = guard;
    if (target_ && !past(target_->inner, target.inner)) {
      return false;
    }
    target_ = std::move(target);
    tried_ = {guard};
    reached_exactly_ = false;
    if (search_.monotone && certifier_.is_cheap_to_check(*target_) &&
        certifier_.verdict_near(target_->inner, *target_) == PointVerdict::suitable) {
      skip_to(target_->inner);
    }
    return true;
  }

  /// For a length that is suitable, and so makes the shorter ones suitable where they are valid.
  void skip_to(const Rational& length) {
    for (std::size_t guard = 0; guard < states_.size(); ++guard) {
      if (!prover_.guards()[guard].about_validity) {
        states_[guard] = {length};
      }
    }
    if (std::ranges::none_of(states_,
                             [&](const State& state) { return needs_proof(state, length); })) {
      position_ = length;
    }
  }

  /// Evenly spaced and then ever closer to the target, or ever further out without one.
  [[nodiscard]] std::vector<Rational> sample_points(const Rational& from) const {
    constexpr long even = 64;
    constexpr long octaves = 16;
    std::vector<Rational> points;
    if (target_) {
      const Rational length = target_->inner - from;
      for (long k = 1; k < even; ++k) {
        points.emplace_back(from + length * k / even);
      }
      for (long k = 1; k <= octaves; ++k) {
        points.emplace_back(target_->inner - length / even / two_to_the(2 * k));
      }
      return points;
    }
    if (search_.monotone) {
      for (Rational length = 2 * from; binary_exponent(length) <= 4 * octaves; length *= 2) {
        points.push_back(length);
      }
      return points;
    }
    for (long k = 0; k < 4 * octaves; ++k) {
      const Rational distance = scale_ * two_to_the(k / 4 - 4) * (4 + k % 4) / 4;
      points.emplace_back(from + search_.direction * distance);
    }
    return points;
  }

  /// Point checks where the proof gave out. One that fails moves the target.
  void sample() {
    if (target_ ? !past(target_->inner, proved())
                : !std::ranges::any_of(states_, &State::given_up)) {
      return;
    }
    long steps = (target_ ? 4 : 1) * allowance_.scaled(budget::sampling_steps) +
                 128 * static_cast<long>(states_.size());
    Rational good = proved();
    std::vector<Rational> points = sample_points(good);
    for (std::size_t k = 0; k < points.size(); ++k) {
      report(allowance_, "sampling", k, points.size());
      const auto probe = [&] {
        return limited_probe(search_.test, Expression(points[k]), budget::probe_bits, steps);
      };
      PointVerdict verdict = probe();
      if (verdict == PointVerdict::undecided && !target_) {
        // A round sample may be the threshold itself, and that tie may be out of reach.
        points[k] += (points[k] - good) / 17;
        verdict = probe();
      }
      if (verdict == PointVerdict::undecided && !target_) {
        return;
      }
      if (verdict == PointVerdict::not_suitable || verdict == PointVerdict::invalid) {
        narrow(good, points[k]);
        return;
      }
      if (verdict == PointVerdict::suitable) {
        good = points[k];
        sampled_ = good;
      }
    }
    if (target_ && certifier_.verdict_near(target_->inner, *target_) != PointVerdict::suitable) {
      narrow(good, Rational(target_->inner));
    }
  }

  /// Whether a guard that was given up predicts a target between `good` and `bad`, with a suitable
  /// near side.
  bool predict(const Rational& good, const Rational& bad) {
    constexpr std::size_t max_predictors = 64;
    target_.reset();
    std::size_t predictors = 0;
    for (std::size_t guard = 0; guard < states_.size() && predictors < max_predictors; ++guard) {
      if (states_[guard].given_up) {
        ++predictors;
        retarget(guard, good, bad);
      }
    }
    if (target_ && (!past(bad, target_->inner) ||
                    certifier_.verdict_near(target_->inner, *target_) != PointVerdict::suitable)) {
      target_.reset();
    }
    return target_.has_value();
  }

  /// Bisects between a suitable value and another, trying a prediction now and then. Leaves no
  /// target if the test keeps being undecided, which is slow and proves nothing.
  void narrow(const Rational& first_good, const Rational& first_bad) {
    constexpr long last_prediction = 32;
    int undecided_left = 3;
    // The start may be the only suitable value around, as 2 is for p in x^p at 0.
    const long halvings_at_start = 256 + 2 * static_cast<long>(bit_size(search_.start));
    const auto visit = [&](const Piece& piece) {
      const Rational good = first_good + piece.begin * (first_bad - first_good);
      const Rational bad = first_good + piece.end * (first_bad - first_good);
      const Rational middle = (good + bad) / 2;
      if (abs(bad - good) <= tolerance(bad) / 16) {
        target_ = target_in({bad}, bracket_around(middle, abs(bad - good) / 2, tolerance(bad)));
        return Step<Piece>::settled();
      }
      if (piece.depth % 4 == 0 && piece.depth <= last_prediction && predict(good, bad)) {
        return Step<Piece>::settled();
      }
      const PointVerdict verdict = certifier_.verdict_near(middle, {{}, good, bad});
      if ((verdict == PointVerdict::undecided && --undecided_left == 0) ||
          (good == search_.start && piece.depth > halvings_at_start)) {
        return Step<Piece>::stop();
      }
      return Step<Piece>::cut(
          std::vector{piece.halves()[verdict == PointVerdict::suitable ? 1 : 0]});
    };
    reached_exactly_ = false;
    // The digits that are asked for limit the halvings.
    if (!subdivide(Piece{}, {std::numeric_limits<double>::infinity()}, allowance_, visit)
             .complete()) {
      target_.reset();
    }
  }

  /// The end of a search that found nothing.
  [[nodiscard]] FoundEnd stop_short() const {
    Rational end = search_.monotone && sampled_ ? *sampled_ : proved();
    if (end != search_.start) {
      const Rational back = end - (end - search_.start) / 8;
      end = short_decimal_between(std::min(back, end), std::max(back, end));
    }
    return {exact_end(EndKind::limit, end, search_.digits,
                      "the search ended here; it has no threshold to show further out"),
            end, end};
  }

  Prover& prover_;

  const EndSearch& search_;
  const Allowance& allowance_;
  int digits_;
  Rational scale_;
  /// Every guard that was not given up is clear up to here.
  Rational position_;
  std::vector<State> states_;
  double first_work_;
  Certifier certifier_;
  std::optional<Target> target_;
  /// The guards whose zero at the target has been looked at closely.
  std::set<std::size_t> tried_;
  /// Whether those guards are also clear on the open stretch up to an exact target.
  bool reached_exactly_ = false;
  /// Steps that ended at an unsuitable value with no zero predicted before it.
  long unexplained_ = 0;
  /// The furthest sample that was suitable.
  std::optional<Rational> sampled_;
};

} // namespace

FoundEnd find_end(Prover& prover, const EndSearch& search, const Allowance& allowance) {
  return Searcher(prover, search, allowance).run();
}

} // namespace ecspline::detail
