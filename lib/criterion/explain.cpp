#include "criterion/explain.hpp"

#include "criterion/remedy.hpp"
#include "expression/constant.hpp"
#include "number/decimal.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

using Kind = Finding::Kind;

/// Words for one finding.
class Account {
public:
  Account(const Instance& instance, const Finding& finding)
      : instance_(instance), finding_(finding),
        patch_(instance.patches()[instance.patch_of(finding.interval)]) {}

  [[nodiscard]] bool about_section() const { return finding_.kind >= Kind::too_long; }

  /// The j of f_j: the constant, the functions that have ended before the interval, and the column.
  [[nodiscard]] std::size_t function() const {
    const Description& description = instance_.description();
    const auto at_level = [&](std::size_t count) {
      return count > finding_.level ? count - finding_.level : 0;
    };
    std::size_t ended = 0;
    for (std::size_t knot = 1; knot <= finding_.interval; ++knot) {
      // A step at a jump counts at level 0 alone, as the constant is one of the ties there.
      const std::size_t least = finding_.level == 0 ? 0 : 1;
      ended += std::max(at_level(description.section_dimension(knot - 1)), least) -
               std::max(at_level(description.ties[knot]), least);
    }
    return ended + finding_.column + 2;
  }

  [[nodiscard]] std::string failure() const {
    constexpr const char* quasi = " It may still be quasi-Chebyshev, which `quasi = true` allows.";
    switch (finding_.kind) {
    case Kind::singular:
      return fmt::format("The transition function f_{} that would rise on {} does not exist: its "
                         "system is exactly singular.",
                         function(), interval());
    case Kind::degenerate:
      return fmt::format("The transition function f_{} on {} does not exist, or starts with a zero "
                         "of too high an order: a Hermite determinant is exactly zero.",
                         function(), interval());
    case Kind::jump:
      return fmt::format("{} is zero or has the wrong sign.", jump());
    case Kind::too_long:
    case Kind::section_entry:
      return fmt::format("{} is too long for design: its derived space is not {}"
                         "Chebyshev space on this interval.",
                         section(), patch_.form->degenerates() ? "a quasi-" : "an extended ");
    case Kind::section_hermite:
      return fmt::format("{} is too long for design: a Hermite determinant of its derived space is "
                         "exactly zero.",
                         section());
    case Kind::wronskian_at_end:
      return fmt::format(
          "{} fails: the Wronskian of its derived space vanishes at an end, x = {}.{}{}", section(),
          brief_text(*finding_.point), quasi,
          patch_.form->zero_order_bound ? "" : " Or its generators may be dependent.");
    case Kind::wronskian_inside:
      return fmt::format("{} fails: the Wronskian of its derived space vanishes at x = {}.",
                         section(), brief_text(*finding_.point));
    case Kind::wronskian_changes:
      return fmt::format("{} fails: the Wronskian of its derived space changes sign before x = {}.",
                         section(), place(finding_.piece.begin));
    default:
      const bool zero = sign(finding_.value) == Sign::unknown;
      return fmt::format(
          "At level {} on {}, the Bernstein coefficients of transition function f_{} "
          "do not increase: the difference in row {}, column {} is {}.",
          finding_.level, interval(), function(), finding_.row, finding_.column,
          zero ? "exactly 0" : "in " + interval_text(finding_.value));
    }
  }

  [[nodiscard]] std::string open_quantity() const {
    switch (finding_.kind) {
    case Kind::entry:
      return fmt::format(
          "At level {} on {}, the entry in row {}, column {} (transition function f_{})",
          finding_.level, interval(), finding_.row, finding_.column, function());
    case Kind::pivot:
      return fmt::format("On {}, a pivot in the system of transition function f_{}", interval(),
                         function());
    case Kind::jump:
      return jump();
    case Kind::too_long:
      return section() +
             " is not proved: its frequency times its length is too inexact, and the length";
    case Kind::section_entry:
      return section() + " is not proved: an entry or pivot of its test on short pieces";
    default:
      return fmt::format("{} is not proved: the Wronskian of its derived space {} x = {}",
                         section(), finding_.kind == Kind::wronskian_at_end ? "at" : "near",
                         place(finding_.piece.begin));
    }
  }

  [[nodiscard]] const char* quantity() const {
    switch (finding_.kind) {
    case Kind::entry:
    case Kind::section_entry:
      return "entry";
    case Kind::jump:
      return "jump";
    case Kind::too_long:
      return "length";
    case Kind::wronskian_at_end:
    case Kind::wronskian_inside:
    case Kind::wronskian_changes:
      return "wronskian";
    default:
      return "pivot";
    }
  }

private:
  [[nodiscard]] std::string interval() const {
    return fmt::format("interval {} = [{}, {}]", finding_.interval,
                       brief_text(instance_.knot(finding_.interval)),
                       brief_text(instance_.knot(finding_.interval + 1)));
  }

  [[nodiscard]] std::string jump() const {
    return fmt::format("In the removal of knot {} = {}, a jump of derivative {}", finding_.interval,
                       brief_text(instance_.knot(finding_.interval)), finding_.row + 1);
  }

  [[nodiscard]] std::string section() const {
    return fmt::format("The section {{{}}} on {}", patch_.form->text(), interval());
  }

  [[nodiscard]] std::string place(const Rational& fraction) const {
    const Expression x = instance_.knot(finding_.interval) + Expression(fraction) * patch_.length;
    return approx_text(enclose_constant(x, 64), 17);
  }

  const Instance& instance_;
  const Finding& finding_;
  const Patch& patch_;
};

std::string advice() {
  return std::string("Raise the limit on precision (--max-bits). If the space is exactly on a "
                     "threshold, ") +
         (decides_exact_ties()
              ? "the tie is beyond the exact stage: write the data in a simpler form, or "
              : "this build cannot prove it, since it has no Calcium: use a build that has, or ") +
         "bracket the threshold with `range`.";
}

CheckResult result_at(const Stage& stage) {
  switch (stage.kind) {
  case Stage::Kind::doubles:
    return {Verdict::suitable, Arithmetic::double_interval, 53};
  case Stage::Kind::intervals:
    return {Verdict::suitable, Arithmetic::multiprecision, static_cast<int>(stage.bits)};
  default:
    return {Verdict::suitable, Arithmetic::exact, 0};
  }
}

} // namespace

CheckResult explain(const Instance& instance, const Outcome& outcome) {
  CheckResult result = result_at(outcome.stage);
  result.verdict = outcome.verdict;
  result.method = outcome.method;
  if (!outcome.finding) {
    return result;
  }
  const Finding& finding = *outcome.finding;
  const Account account(instance, finding);
  Reason& reason = result.reason.emplace();
  reason.quantity = account.quantity();
  reason.value = Access::enclosure(finding.value);
  reason.interval = finding.interval;
  if (!account.about_section() && finding.kind != Kind::jump) {
    reason.level = finding.level;
    reason.column = finding.column;
    reason.function = account.function();
  }
  if (finding.kind == Kind::entry) {
    reason.row = finding.row;
  }
  if (outcome.verdict == Verdict::undecided) {
    reason.kind = ReasonKind::precision;
    reason.message =
        account.open_quantity() + " is in " + interval_text(finding.value) +
        (finding.out_of_pieces
             ? ", and the proof ran out of pieces there. Either it touches zero nearby, or "
               "the generators vary too fast: try shorter intervals."
             : fmt::format(" at {} bits, which leaves the proof open. {}", outcome.stage.bits,
                           advice()));
  } else {
    reason.kind = account.about_section()       ? ReasonKind::section
                  : finding.kind == Kind::entry ? ReasonKind::coefficient
                  : finding.kind == Kind::jump  ? ReasonKind::crossing
                                                : ReasonKind::singular;
    reason.message = remedy(instance, finding) + ' ' + account.failure();
  }
  return result;
}

CheckResult undecided_input_result(const UndecidedError& error) {
  return {Verdict::undecided, Arithmetic::exact, 0,
          Reason{ReasonKind::precision, error.what(), "input"}};
}

} // namespace ecspline::detail
