#include "threshold/all_ranges.hpp"

#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "threshold/box_prover.hpp"
#include "threshold/bracket.hpp"
#include "threshold/exclusion.hpp"

#include <map>

namespace ecspline::detail {
namespace {

/// The gaps that are looked at, at an effort of 1. Closing in on one point takes about 70.
constexpr double survey_cuts = 2000;

/// The values strictly between two fractions. Whoever makes a cut accounts for the cut itself.
struct Gap {
  Rational lower;
  Rational upper;
  std::shared_ptr<const ValidBox> valid{};
};

/// The values from one fraction to another, both included.
using Part = std::pair<Rational, Rational>;

/// A range, and the outer sides of its ends.
struct Found {
  Range range;
  Rational lower;
  Rational upper;
};

/// The bound itself if it is a fraction, or else one just outside it.
Rational outside(const Expression& bound, int direction, long bits) {
  if (const std::optional<Rational> fraction = evaluate_like(bound, ExactRational{}).value) {
    return *fraction;
  }
  const MpInterval values = enclose_constant(bound, bits);
  return direction < 0 ? lower_rational(values) : upper_rational(values);
}

class Survey {
public:
  Survey(VaryingSpace& subject, const Bounds& bounds, int digits, const Allowance& allowance)
      : subject_(subject), bounds_(bounds), digits_(digits), allowance_(allowance),
        boxes_(subject.spaces(), {subject.part(0).guards.parameter}, budget::probe_bits,
               for_inner_tests(allowance)),
        exclusion_(subject, allowance), cuts_left_(allowance.scaled(survey_cuts)) {
    const MpInterval length = enclose_constant(*bounds.to - *bounds.from, 64);
    const long bits = 4L * digits + 64 +
                      std::max(0L, magnitude_exponent(enclose_constant(*bounds.to, 64)) -
                                       magnitude_exponent(length));
    whole_ = {outside(*bounds.from, -1, bits), outside(*bounds.to, 1, bits)};
  }

  AllRanges run() && {
    for (const Rational& bound : {whole_.lower, whole_.upper}) {
      if (bounds_.hold(Expression(bound)) && holder_of(bound) == nullptr) {
        settle_point(bound);
      }
    }
    // The visits count the cuts, since the gaps that are left must all be listed.
    const SubdivisionLimits limits{.cuts = std::numeric_limits<double>::infinity(),
                                   .level_by_level = true};
    static_cast<void>(
        subdivide(whole_, limits, allowance_, [&](const Gap& gap) { return visit(gap); }));
    AllRanges result{.unknown = unknown_parts()};
    result.ranges.reserve(found_.size());
    for (auto& [start, found] : found_) {
      result.ranges.push_back(std::move(found.range));
    }
    return result;
  }

private:
  Step<Gap> visit(const Gap& gap) {
    report_progress();
    for (const auto& [start, found] : found_) {
      if (found.lower < gap.upper && gap.lower < found.upper) {
        return Step<Gap>::cut(parts_beside(gap, found.lower, found.upper));
      }
    }
    const Rational length = gap.upper - gap.lower;
    if (--cuts_left_ < 0) {
      return give_up(gap);
    }
    const BoxAnswer answer = boxes_.decide({{gap.lower, gap.upper}}, gap.valid);
    if (answer.verdict == PointVerdict::not_suitable || answer.verdict == PointVerdict::invalid) {
      excluded_.emplace_back(gap.lower, gap.upper);
      settled_ += length;
      return Step<Gap>::settled();
    }
    // A proof can end at a zero only if a cut meets it, so the simplest fractions come first.
    const Rational cut = simplest_between(gap.lower + length / 8, gap.upper - length / 8);
    const PointVerdict verdict =
        bounds_.hold(Expression(cut)) ? settle_point(cut) : PointVerdict::undecided;
    if (const Found* found = holder_of(cut)) {
      return Step<Gap>::cut(parts_beside(gap, found->lower, found->upper));
    }
    std::vector<Gap> parts = parts_beside({gap.lower, gap.upper, answer.valid}, cut, cut);
    std::erase_if(parts, [&](const Gap& part) {
      const bool excluded =
          exclusion_.excludes(cut, part.lower == cut ? part.upper : part.lower, verdict);
      settled_ += excluded ? Rational(part.upper - part.lower) : Rational(0);
      return excluded;
    });
    if (length <= std::min<Rational>(tolerance_at(cut, digits_),
                                     (whole_.upper - whole_.lower) * tolerance_at(0, digits_))) {
      for (const Gap& part : parts) {
        give_up(part);
      }
      return Step<Gap>::settled();
    }
    return Step<Gap>::cut(std::move(parts));
  }

  static std::vector<Gap> parts_beside(const Gap& gap, const Rational& lower,
                                       const Rational& upper) {
    std::vector<Gap> parts{{gap.lower, lower, gap.valid}, {upper, gap.upper, gap.valid}};
    std::erase_if(parts, [](const Gap& part) { return part.lower >= part.upper; });
    return parts;
  }

  Step<Gap> give_up(const Gap& gap) {
    unknown_.emplace_back(gap.lower, gap.upper);
    settled_ += gap.upper - gap.lower;
    return Step<Gap>::settled();
  }

  /// Leaves the point proved unsuitable or invalid, in a range, or listed as unknown.
  PointVerdict settle_point(const Rational& point) {
    const PointVerdict verdict = exclusion_.verdict_at(point);
    if (verdict == PointVerdict::undecided ||
        (verdict == PointVerdict::suitable && !add_range_around(point))) {
      unknown_.emplace_back(point, point);
    }
    return verdict;
  }

  bool add_range_around(const Rational& start) {
    try {
      subject_.refer_to(start);
      Found found = search(start, bounds_);
      // Where an earlier search gave out, this one may have run into its range.
      Bounds between = bounds_;
      bool overlaps = false;
      for (const auto& [other_start, other] : found_) {
        if (other_start < start && inner_side(found.range.min, -1) < other.upper) {
          between.from = Expression(other.upper);
          overlaps = true;
        } else if (other_start > start && inner_side(found.range.max, 1) > other.lower) {
          between.to = Expression(other.lower);
          overlaps = true;
          break;
        }
      }
      found = overlaps ? search(start, between) : found;
      settled_ += found.upper - found.lower;
      found_.emplace(start, std::move(found));
      return true;
    } catch (const InputError&) {
      return false; // The values around it are invalid, by the orders of a quasi section.
    } catch (const UndecidedError&) {
      // Such a search is long, and the next point would most likely repeat it.
      cuts_left_ -= static_cast<long>(survey_cuts / 4);
      return false;
    }
  }

  [[nodiscard]] Found search(const Rational& start, const Bounds& bounds) const {
    Range range = subject_.range_around(start, bounds, digits_, allowance_.quiet());
    Rational lower = outer_side(range.min, -1);
    Rational upper = outer_side(range.max, 1);
    return {std::move(range), std::move(lower), std::move(upper)};
  }

  [[nodiscard]] const Found* holder_of(const Rational& point) const {
    for (const auto& [start, found] : found_) {
      if (found.lower <= point && point <= found.upper) {
        return &found;
      }
    }
    return nullptr;
  }

  /// In order, with those that touch joined.
  [[nodiscard]] std::vector<Enclosure> unknown_parts() {
    std::vector<Part> left;
    std::sort(unknown_.begin(), unknown_.end());
    for (const Part& part : unknown_) {
      // A range that was found later may have taken some of it.
      Rational lower = part.first;
      for (const auto& [start, found] : found_) {
        if (found.lower < part.second && lower < found.upper) {
          if (lower < found.lower) {
            append(left, {lower, found.lower});
          }
          lower = found.upper;
        }
      }
      const auto holds = [&](const Part& box) { return box.first <= lower && lower <= box.second; };
      if (lower < part.second || (lower == part.second && holder_of(lower) == nullptr &&
                                  std::ranges::none_of(excluded_, holds))) {
        append(left, {lower, part.second});
      }
    }
    std::vector<Enclosure> parts;
    parts.reserve(left.size());
    for (const auto& [lower, upper] : left) {
      parts.push_back(Access::enclosure(Stretch{lower, upper}.values(4L * digits_ + 48)));
    }
    return parts;
  }

  static void append(std::vector<Part>& parts, Part next) {
    if (!parts.empty() && next.first <= parts.back().second) {
      parts.back().second = std::max(parts.back().second, next.second);
    } else {
      parts.push_back(std::move(next));
    }
  }

  void report_progress() const {
    constexpr std::size_t whole = 1000;
    const double part = Rational(settled_ / (whole_.upper - whole_.lower)).get_d();
    report(allowance_, "all ranges", static_cast<std::size_t>(std::min(part, 1.0) * whole), whole);
  }

  VaryingSpace& subject_;
  const Bounds& bounds_;
  int digits_;
  const Allowance& allowance_;
  BoxProver boxes_;
  Exclusion exclusion_;
  long cuts_left_;
  Gap whole_;
  /// By their starts.
  std::map<Rational, Found> found_;
  /// The closed boxes that hold no suitable value.
  std::vector<Part> excluded_;
  std::vector<Part> unknown_;
  /// The length that needs no more work.
  Rational settled_;
};

} // namespace

AllRanges all_ranges(VaryingSpace& subject, const Bounds& bounds, int digits,
                     const Allowance& allowance) {
  return Survey(subject, bounds, digits, allowance).run();
}

} // namespace ecspline::detail
