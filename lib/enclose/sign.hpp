#pragma once

#include "enclose/box.hpp"
#include "expression/domain.hpp"
#include "number/allowance.hpp"

#include <functional>

// The one proof that a function has a sign all over a box. Domain conditions are such signs.

namespace ecspline::detail {

struct SignOptions {
  /// On an interval: the function may be zero at the ends, whatever is needed.
  bool ends_may_be_zero = false;
  /// On an interval, by end, for a function that has no value or no series there. It says whether
  /// the need is met up to this distance from the end, the end aside.
  std::array<std::function<bool(const MpInterval& distance)>, 2> next_to_end{};
  /// After a change of sign, go on to find where the zero is.
  bool locate = false;
};

struct SignProof {
  enum class Outcome : std::uint8_t {
    proved,
    fails_at,     ///< The need is not met at `point`.
    changes_sign, ///< There is a zero between `point` and `other`, which is further along axis 0.
    open,         ///< Nothing is proved near `point`.
  };

  Outcome outcome = Outcome::proved;
  /// At a point of failure, or all over the box if that is proved and may not be zero. Unknown if
  /// only `next_to_end` proved it.
  Sign sign = Sign::unknown;
  BoxPoint point{};
  BoxPoint other{};
  /// Whether `point` is a corner; after a change of sign, whether the two agree to 15 digits.
  bool at_corner = false;
  bool located = false;
  /// Of a proved function of one axis: offsets of multiple zeros that plain ranges could not pass.
  std::vector<Expression> touches{};
};

/// `function` names no parameter. The domain conditions inside it must be known to hold, so that it
/// is continuous: prove them innermost first. Throws only Cancelled.
SignProof prove_sign(const Expression& function, DomainCondition::Need need, const Box& box,
                     const Allowance& allowance, const SignOptions& options = {});

/// For a function that is zero at `offset` along whichever axis it varies: how many leading Taylor
/// coefficients are proved zero there.
std::size_t order_of_zero(const Expression& function, const Expression& offset);

} // namespace ecspline::detail
