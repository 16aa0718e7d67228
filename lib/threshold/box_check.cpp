#include <ecspline/box.hpp>

#include "criterion/cascade.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "number/exact_rational.hpp"
#include "number/powers.hpp"
#include "threshold/box_sides.hpp"
#include "threshold/bracket.hpp"
#include "threshold/parameter.hpp"
#include "threshold/probe.hpp"

#include <fmt/format.h>

#include <numeric>

namespace ecspline {
namespace detail {
namespace {

/// In the units of BoxProver::work(), at an effort of 1, and more for each interval.
constexpr double box_work = 1e6;
constexpr double box_work_per_interval = 2e3;
/// Most boxes are settled in less time than it takes to derive their conditions.
constexpr double work_before_formulas = 1e4;
/// How often one side may be halved at an effort of 1.
constexpr double box_halvings = 400;

using ExactPoint = std::vector<Exact>;

struct SearchPart {
  ParameterBox box;
  /// What a proof of `box` is needed for. It is larger if `box` is a face.
  ParameterBox claim;
  /// By axis.
  std::vector<long> halvings;
  std::shared_ptr<const ValidBox> valid{};

  /// Whether this side stands for one value. For an end that is no fraction, it is a thin rim.
  [[nodiscard]] bool is_flat(std::size_t axis) const {
    const auto& [lower, upper] = box[axis];
    return lower == upper || lower != claim[axis].lower || upper != claim[axis].upper;
  }
  [[nodiscard]] bool is_corner() const {
    bool flat = true;
    for (std::size_t axis = 0; axis < box.size(); ++axis) {
      flat = flat && is_flat(axis);
    }
    return flat;
  }
  [[nodiscard]] long depth() const { return std::accumulate(halvings.begin(), halvings.end(), 0L); }
};

/// First proves the whole box valid, so that an invalid point is not hidden by an unsuitable one.
/// Both passes go level by level, and so find a large hole before they dig for a small one.
class BoxSearch {
public:
  BoxSearch(const std::vector<Space>& spaces, const std::vector<ParameterInterval>& box,
            const BoxOptions& options)
      : spaces_(spaces), options_(options), allowance_(allowance_of(options)) {
    double usual = box_work;
    for (const Space& space : spaces) {
      usual += box_work_per_interval * static_cast<double>(space.interval_count());
    }
    budget_ = static_cast<double>(allowance_.scaled(usual));
    for (const ParameterInterval& side : box) {
      require_used(spaces, side.parameter());
      if (std::ranges::count(names_, side.parameter()) > 0) {
        throw InputError(fmt::format("the box has two ranges of '{}'", side.parameter()));
      }
      names_.push_back(side.parameter());
      whole_.push_back(sides_.emplace_back(side).outer);
    }
  }

  BoxCheck run() {
    try {
      prover_.emplace(spaces_, names_, options_.max_bits, allowance_);
    } catch (const UndecidedError& error) {
      leave(whole_);
      return undecided(error.what());
    }
    try_corners();
    std::vector<SearchPart> valid;
    search({{whole_, whole_, std::vector<long>(whole_.size())}},
           [&](const SearchPart& part) { return validate(part, valid); });
    const bool all_valid = !left_;
    // If that took all there was, what it proved valid may still hold a counterexample.
    budget_ = std::max(budget_, 1.25 * prover_->work());
    search(std::move(valid), [&](const SearchPart& part) { return decide(part); });
    if (result_.verdict == Verdict::not_suitable) {
      return std::move(result_);
    }
    if (left_) {
      return undecided(fmt::format(
          "{} in the part that is left; {}",
          all_valid ? "no verdict is proved" : "the input is not proved valid everywhere",
          prover_->work() > budget_ ? "the work ran out, and more effort may decide it"
                                    : "it may touch a value where that changes"));
    }
    result_.verdict = Verdict::suitable;
    return std::move(result_);
  }

private:
  using Next = Step<SearchPart>;

  void search(std::vector<SearchPart> parts, const std::function<Next(const SearchPart&)>& visit) {
    // The first part only stands for the list. No limit is set here, as a part that cannot be
    // settled must not end the search of the others.
    bool started = false;
    static_cast<void>(subdivide(SearchPart{}, {.cuts = 1e15, .level_by_level = true}, allowance_,
                                [&](const SearchPart& part) {
                                  if (!std::exchange(started, true)) {
                                    return Next::cut(std::move(parts));
                                  }
                                  if (prover_->work() > budget_) {
                                    return leave(part.claim);
                                  }
                                  report(allowance_, "proving the box",
                                         static_cast<std::size_t>(prover_->work()),
                                         static_cast<std::size_t>(budget_));
                                  return visit(part);
                                }));
  }

  Next validate(const SearchPart& part, std::vector<SearchPart>& valid) {
    ++result_.boxes;
    const BoxAnswer answer = prover_->validate(part.box);
    if (answer.valid) {
      valid.push_back(part);
      valid.back().valid = answer.valid;
      return Next::settled();
    }
    try_points(part, answer);
    return answer.verdict == PointVerdict::invalid ? leave(part.claim) : cut(part, answer);
  }

  Next decide(const SearchPart& part) {
    if (result_.verdict == Verdict::not_suitable) {
      return Next::stop();
    }
    if (prover_->work() > work_before_formulas && !std::exchange(sought_formulas_, true)) {
      prover_->use(prover_->find_formulas());
    }
    ++result_.boxes;
    BoxAnswer answer = prover_->decide(part.box, part.valid);
    // A corner is tested exactly, at the given ends that its rims hold.
    if (answer.verdict != PointVerdict::suitable && part.is_corner()) {
      ExactPoint corner;
      corner.reserve(part.box.size());
      for (const ParameterSide& side : part.box) {
        corner.push_back(inside(corner.size(), side.lower));
      }
      answer.verdict = answer.hint = prover_->at(corner);
    }
    if (answer.verdict == PointVerdict::suitable) {
      return Next::settled();
    }
    try_points(part, answer);
    return answer.verdict == PointVerdict::undecided ? cut(part, answer) : leave(part.claim);
  }

  /// Across the suspect that was halved least.
  Next cut(const SearchPart& part, const BoxAnswer& answer) {
    std::optional<std::size_t> chosen;
    const auto rank = [&](std::size_t k) {
      return std::pair(!answer.suspects[k], part.halvings[k]);
    };
    for (std::size_t k = 0; k < part.box.size(); ++k) {
      if (!part.is_flat(k) && (!chosen || rank(k) < rank(*chosen))) {
        chosen = k;
      }
    }
    if (!chosen || part.halvings[*chosen] >=
                       std::min(allowance_.scaled(box_halvings) + 16, budget::probe_bits)) {
      return leave(part.claim);
    }
    const std::size_t axis = *chosen;
    const std::array ends{face_at(axis, part.box[axis].lower), face_at(axis, part.box[axis].upper)};
    const bool faces = answer.valid && ends[0] && ends[1] && ends[0]->upper < ends[1]->lower &&
                       prover_->ends_suffice(axis);
    const std::array<ParameterBox, 2> halves = halves_of(part.box, axis);
    std::array<SearchPart, 2> parts{part, part};
    for (std::size_t k = 0; k < 2; ++k) {
      SearchPart& half = parts.at(k);
      half.valid = answer.valid;
      ++half.halvings[axis];
      if (faces) {
        half.box[axis] = *ends.at(k);
      } else {
        half.claim[axis] = half.box[axis] = halves.at(k)[axis];
      }
    }
    return Next::cut(std::move(parts));
  }

  /// The side of the face at this end of a part. Empty for a cut inside a rim.
  [[nodiscard]] std::optional<ParameterSide> face_at(std::size_t axis, const Rational& end) const {
    const ParameterSide& outer = sides_[axis].outer;
    const ParameterSide& inner = sides_[axis].inner;
    if (end == outer.lower || end == outer.upper) {
      return end == outer.lower ? ParameterSide{end, inner.lower} : ParameterSide{inner.upper, end};
    }
    return inner.lower < end && end < inner.upper ? std::optional(ParameterSide{end, end})
                                                  : std::nullopt;
  }

  Next leave(const ParameterBox& box) {
    if (!left_) {
      left_ = box;
    }
    for (std::size_t k = 0; k < box.size(); ++k) {
      (*left_)[k] = {std::min((*left_)[k].lower, box[k].lower),
                     std::max((*left_)[k].upper, box[k].upper)};
    }
    return Next::settled();
  }

  /// Moves a fraction that lies outside the given side, or may do so, to its end.
  [[nodiscard]] Exact inside(std::size_t axis, const Rational& value) const {
    const GivenSide& side = sides_[axis];
    return value <= side.inner.lower   ? side.from
           : value >= side.inner.upper ? side.to
                                       : Access::exact(Expression(value));
  }

  void try_corners() {
    constexpr std::size_t most_axes = 5;
    for (std::size_t corner = 0; corner >> std::min(sides_.size(), most_axes) == 0; ++corner) {
      ExactPoint point;
      point.reserve(sides_.size());
      for (std::size_t k = 0; k < sides_.size(); ++k) {
        point.push_back((corner >> (k % most_axes)) % 2 == 0 ? sides_[k].from : sides_[k].to);
      }
      try_point(point);
    }
  }

  /// A hole that is a single point can be found only if it has a short form.
  void try_points(const SearchPart& part, const BoxAnswer& answer) {
    const bool promising = answer.verdict != PointVerdict::undecided ||
                           answer.hint == PointVerdict::not_suitable ||
                           answer.hint == PointVerdict::invalid;
    if (!promising && part.depth() % 4 != 0) {
      return;
    }
    ExactPoint simplest;
    ExactPoint centre;
    for (std::size_t k = 0; k < part.box.size(); ++k) {
      simplest.push_back(inside(k, simplest_between(part.box[k].lower, part.box[k].upper)));
      centre.push_back(inside(k, (part.box[k].lower + part.box[k].upper) / 2));
    }
    try_point(simplest);
    if (promising) {
      try_point(centre);
    }
    for (std::size_t k = 0; k < part.box.size(); ++k) {
      try_irrationals(part, k, simplest);
    }
  }

  /// Multiples of pi and square roots, along a narrow side.
  void try_irrationals(const SearchPart& part, std::size_t axis, ExactPoint point) {
    constexpr long narrow = 40;
    constexpr std::size_t short_bits = 24;
    const auto& [lower, upper] = part.box[axis];
    if (part.halvings[axis] < narrow || part.halvings[axis] > narrow + 8) {
      return;
    }
    const long bits = 128 + resolution_of(part.box);
    const auto forms = short_forms(hull(MpInterval(lower, bits), MpInterval(upper, bits)));
    for (const ShortForm& form : {forms[1], forms[2]}) {
      const auto is_past = [](const Expression& a, const Expression& b) {
        return constant_sign(a - b) == Sign::positive;
      };
      if (bit_size(form.fraction) <= short_bits &&
          is_past(form.value, Access::expression(sides_[axis].from)) &&
          is_past(Access::expression(sides_[axis].to), form.value)) {
        point[axis] = Access::exact(form.value);
        try_point(point);
      }
    }
  }

  void try_point(const ExactPoint& point) {
    const PointVerdict verdict = prover_->at(point);
    if (verdict != PointVerdict::invalid &&
        (verdict != PointVerdict::not_suitable || result_.verdict == Verdict::not_suitable)) {
      return;
    }
    std::vector<std::pair<std::string, Exact>> values;
    std::string text;
    for (std::size_t k = 0; k < point.size(); ++k) {
      values.emplace_back(names_[k], point[k]);
      text += fmt::format("{}{} = {}", k == 0 ? "" : ", ", names_[k], point[k].text());
    }
    for (std::size_t k = 0; k < spaces_.size(); ++k) {
      Space space = spaces_[k];
      try {
        for (const auto& [name, value] : values) {
          space.set(name, value);
        }
        const Allowance inner = for_inner_tests(allowance_);
        CheckResult found = check(space, {options_.max_bits, inner, {}, inner.effort});
        if (found.verdict == Verdict::not_suitable && verdict == PointVerdict::not_suitable) {
          if (spaces_.size() > 1) {
            found.reason->message.insert(0, k == 0 ? "u: " : "v: ");
          }
          result_ = {found.verdict, values, std::move(found.reason), {}, result_.boxes};
          // With an answer in hand, only a short search for an invalid point is worth its time.
          budget_ = std::min(budget_, prover_->work() + budget_ / 16);
          return;
        }
      } catch (const InputError& error) {
        throw InputError(fmt::format("at {}: {}", text, error.cause()), error.place());
      }
    }
  }

  /// The part that is left gets short decimals for ends, which only makes it larger.
  BoxCheck undecided(std::string message) {
    for (std::size_t k = 0; k < names_.size(); ++k) {
      const auto& [lower, upper] = (*left_)[k];
      const Rational least = two_to_the(-64) * (sides_[k].outer.upper - sides_[k].outer.lower);
      const Rational slack = std::max(Rational((upper - lower) / 16), least);
      const auto end = [&](const Rational& a, const Rational& b) {
        return inside(k, a == b ? a : short_decimal_between(a, b));
      };
      result_.remaining.push_back({names_[k], end(lower - 2 * slack, lower - slack),
                                   end(upper + slack, upper + 2 * slack)});
    }
    result_.reason = Reason{.message = std::move(message)};
    return std::move(result_);
  }

  const std::vector<Space>& spaces_;
  const BoxOptions& options_;
  Allowance allowance_;
  double budget_ = 0;
  bool sought_formulas_ = false;
  std::vector<std::string> names_;
  std::vector<GivenSide> sides_;
  ParameterBox whole_;
  std::optional<BoxProver> prover_;
  /// Holds every part that is not proved suitable.
  std::optional<ParameterBox> left_;
  BoxCheck result_;
};

[[gnu::noinline]] BoxCheck search_box(const std::vector<Space>& spaces,
                                      const std::vector<ParameterInterval>& box,
                                      const BoxOptions& options) {
  require_bits(options.max_bits, 53);
  if (box.empty()) {
    throw InputError("a box needs the range of at least one parameter");
  }
  return BoxSearch(spaces, box, options).run();
}

} // namespace
} // namespace detail

BoxCheck check_over(const Space& space, const std::vector<ParameterInterval>& box,
                    const BoxOptions& options) {
  const detail::FloatGuard guard;
  return detail::search_box({space}, box, options);
}

BoxCheck check_over(const Surface& surface, const std::vector<ParameterInterval>& box,
                    const BoxOptions& options) {
  const detail::FloatGuard guard;
  return detail::search_box(detail::spaces_of(surface), box, options);
}

} // namespace ecspline
