#include "basis/weights.hpp"

namespace ecspline::detail {
namespace {

using Germ = Series<MpInterval>;
using Germs = std::vector<Germ>;

Germs germs_of(const Segment& functions, const LocalPoint& t, std::size_t order) {
  const NumberMatrix terms = functions.taylor(t, 0, order + 1);
  Germs germs;
  for (std::size_t j = 0; j < functions.size(); ++j) {
    Germ& germ = germs.emplace_back(terms(0, j), order);
    for (std::size_t k = 1; k <= order; ++k) {
      germ.append(terms(k, j));
    }
  }
  return germs;
}

/// Known to one order less.
Germ differentiated(const Germ& germ) {
  Germ result(germ.coefficient(1), germ.order() - 1);
  for (std::size_t k = 2; k < germ.size(); ++k) {
    result.append(germ[k] * constant(germ[0], static_cast<long>(k)));
  }
  return result;
}

/// Takes the transition functions to the next level, and returns the weight between the two.
Germ advance(Germs& transitions) {
  Germs tails;
  for (std::size_t j = transitions.size(); j-- > 1;) {
    const Germ slope = differentiated(transitions[j]);
    tails.push_back(tails.empty() ? slope : tails.back() + slope);
  }
  Germ weight = std::move(tails.back());
  tails.pop_back();
  transitions = {constant(weight, 1)};
  for (std::size_t j = tails.size(); j-- > 0;) {
    transitions.push_back(tails[j] / weight);
  }
  return weight;
}

Numbers derivatives_of(const Germs& germs, std::size_t derivative) {
  Numbers values;
  for (const Germ& germ : germs) {
    values.push_back(germ.coefficient(derivative) * factorial(derivative, germ.value().bits()));
  }
  return values;
}

} // namespace

Numbers weight_values(const Segment& transitions, const LocalPoint& t, std::size_t derivative) {
  Germs germs = germs_of(transitions, t, transitions.size() - 1 + derivative);
  Germs weights;
  while (germs.size() > 1) {
    weights.push_back(advance(germs));
  }
  return derivatives_of(weights, derivative);
}

Numbers level_values(const Segment& transitions, std::size_t level, const LocalPoint& t,
                     std::size_t derivative) {
  if (level == 0) {
    return row_of(transitions.derivatives(t, derivative, 1), 0);
  }
  Germs germs = germs_of(transitions, t, level + derivative);
  for (std::size_t j = 0; j < level; ++j) {
    advance(germs);
  }
  return derivatives_of(germs, derivative);
}

Numbers generalized_derivatives(const Segment& transitions, const Segment& splines,
                                std::size_t level, const LocalPoint& t, std::size_t derivative) {
  Germs germs = germs_of(transitions, t, level + derivative);
  Germs results = germs_of(splines, t, level + derivative);
  for (std::size_t j = 0; j < level; ++j) {
    const Germ weight = advance(germs);
    for (Germ& result : results) {
      result = differentiated(result) / weight;
    }
  }
  return derivatives_of(results, derivative);
}

Numbers canonical_values(const Numbers& transitions) {
  // Pascal's rule: r sums from the right weigh f_l with C(l - 2, r - 1) in place r.
  Numbers values = transitions;
  for (std::size_t r = 1; r < values.size(); ++r) {
    for (std::size_t j = values.size() - 1; j-- > r;) {
      values[j] = values[j] + values[j + 1];
    }
  }
  return values;
}

} // namespace ecspline::detail
