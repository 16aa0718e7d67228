#include "number/symbolic.hpp"

#include "number/calcium_bridge.h"

#include <algorithm>
#include <utility>

namespace ecspline::detail {
namespace {

// Calcium cannot be interrupted, so time is bounded through the size of what it is given.
constexpr long max_terms = 1500;
constexpr long max_generators = 14;
constexpr long max_power = 600;
constexpr double max_degree = 256;
constexpr long max_argument_terms = 24;
constexpr long work_budget = 3'000'000;
constexpr long max_radicand_bits = 768;
constexpr long max_logarithm_scale = 8;

bool is_affordable(EcsplineOperation function, const EcsplineSize& argument) {
  if (argument.terms > max_argument_terms) {
    return false;
  }
  switch (function) {
  case ecspline_sqrt: // Calcium factors a radicand, and the other two have 1 - x^2 under a root.
    return argument.bits <= max_radicand_bits;
  case ecspline_asin:
  case ecspline_acos:
    return 2 * argument.bits <= max_radicand_bits;
  case ecspline_exp: // A test for zero expands exp(n log z) to z^n.
  case ecspline_sin:
  case ecspline_cos:
    return argument.logarithm_scale <= max_logarithm_scale;
  default:
    return true;
  }
}

} // namespace

class Symbolic::Field : public std::enable_shared_from_this<Field> {
public:
  Field() {
    if (calcium_ != nullptr) {
      // FLINT's caches belong to a thread, and would be lost when it ends.
      struct Caches {
        ~Caches() { ecspline_calcium()->release_caches(); }
      };
      thread_local const Caches caches;
      handle_ = calcium_->new_field();
    }
  }
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;
  ~Field() {
    if (calcium_ != nullptr) {
      calcium_->free_field(handle_);
    }
  }

  Element rational(const Rational& value) {
    return calcium_ != nullptr ? own(calcium_->new_element(handle_, value.get_mpq_t())) : nullptr;
  }

  Element apply(EcsplineOperation operation, const EcsplineElement* a, const EcsplineElement* b) {
    if (calcium_ == nullptr || (operation > ecspline_pi && !is_affordable(operation, size(a)))) {
      return nullptr;
    }
    const EcsplineSize first = size(a);
    const EcsplineSize second = size(b);
    // Products and common divisors grow with both sizes, and each generator brings relations.
    const long generators = 1 + std::max(first.generators, second.generators);
    work_ += first.terms * second.terms + 4 * generators * generators;
    return work_ <= work_budget ? own(calcium_->apply(handle_, operation, a, b)) : nullptr;
  }

  bool is_zero(const EcsplineElement* element) {
    work_ += 100 * size(element).terms;
    return work_ <= work_budget && calcium_->is_zero(handle_, element) == 1;
  }

  EcsplineSize size(const EcsplineElement* element) {
    return element != nullptr ? calcium_->size(handle_, element) : EcsplineSize{1, 0, 0, 1, 0, 0};
  }

private:
  Element own(EcsplineElement* element) {
    if (element == nullptr) {
      return nullptr;
    }
    Element owner(element, [field = shared_from_this()](EcsplineElement* owned) {
      field->calcium_->free_element(field->handle_, owned);
    });
    const EcsplineSize found = size(element);
    const bool small = found.terms <= max_terms && found.generators <= max_generators &&
                       found.power <= max_power && found.degree <= max_degree;
    return small ? owner : nullptr;
  }

  const EcsplineCalcium* calcium_ = ecspline_calcium();
  EcsplineField* handle_ = nullptr;
  long work_ = 0;
};

Symbolic::Symbolic(long bits)
    : field_(std::make_shared<Field>()), element_(field_->rational(0)), enclosure_(bits) {}

Symbolic::Symbolic(std::shared_ptr<Field> field, Element element, MpInterval enclosure)
    : field_(std::move(field)), element_(std::move(element)), enclosure_(std::move(enclosure)) {}

bool Symbolic::available() {
  return ecspline_calcium() != nullptr;
}

Symbolic Symbolic::derive(int operation, const Symbolic* a, const Symbolic* b,
                          MpInterval enclosure) const {
  const auto known = [](const Symbolic* operand) {
    return operand == nullptr || operand->element_;
  };
  const auto raw = [](const Symbolic* operand) {
    return operand != nullptr ? operand->element_.get() : nullptr;
  };
  Element element;
  // A defined enclosure shows that the operands are inside the real domain.
  if (is_defined(enclosure) && known(a) && known(b)) {
    element = field_->apply(static_cast<EcsplineOperation>(operation), raw(a), raw(b));
  }
  return {field_, std::move(element), std::move(enclosure)};
}

Symbolic operator+(const Symbolic& a, const Symbolic& b) {
  return a.derive(ecspline_add, &a, &b, a.enclosure_ + b.enclosure_);
}

Symbolic operator-(const Symbolic& a, const Symbolic& b) {
  return a.derive(ecspline_subtract, &a, &b, a.enclosure_ - b.enclosure_);
}

Symbolic operator*(const Symbolic& a, const Symbolic& b) {
  return a.derive(ecspline_multiply, &a, &b, a.enclosure_ * b.enclosure_);
}

Symbolic operator/(const Symbolic& a, const Symbolic& b) {
  return a.derive(ecspline_divide, &a, &b, a.enclosure_ / b.enclosure_);
}

Symbolic elementary(Function function, const Symbolic& a) {
  const auto direct = [&](EcsplineOperation operation) {
    return a.derive(operation, &a, nullptr, elementary(function, a.enclosure_));
  };
  const auto ratio = [&](Function top, Function bottom) {
    return elementary(top, a) / elementary(bottom, a);
  };
  const auto hyperbolic = [&](long parity) {
    const Symbolic growth = elementary(Function::exp, a);
    return (growth + constant(a, parity) / growth) / constant(a, 2);
  };
  // The formula gives the exact value where it is defined; the function's own enclosure is tighter.
  const auto equal_to = [&](const Symbolic& formula) {
    MpInterval enclosure = elementary(function, a.enclosure_);
    Symbolic::Element element = is_defined(enclosure) ? formula.element_ : nullptr;
    return Symbolic(a.field_, std::move(element), std::move(enclosure));
  };
  // For a function of |a| that is 0 at 0, and takes `parity` as a factor where a is negative.
  const auto by_sign = [&](long parity, const auto& formula) {
    switch (sign(a)) {
    case Sign::positive:
      return equal_to(formula(a));
    case Sign::negative:
      return equal_to(constant(a, parity) * formula(-a));
    case Sign::zero:
      return constant(a, 0);
    default:
      return equal_to(undefined(a));
    }
  };
  const auto log = [](const Symbolic& b) { return elementary(Function::log, b); };
  const auto area = [&](const Symbolic& b, long shift) {
    return log(b + elementary(Function::sqrt, b * b + constant(b, shift)));
  };
  switch (function) {
  case Function::sqrt:
    return direct(ecspline_sqrt);
  case Function::exp:
    return direct(ecspline_exp);
  case Function::log:
    return direct(ecspline_log);
  case Function::sin:
    return direct(ecspline_sin);
  case Function::cos:
    return direct(ecspline_cos);
  case Function::tan:
    return ratio(Function::sin, Function::cos);
  case Function::cot:
    return ratio(Function::cos, Function::sin);
  case Function::sinh:
    return hyperbolic(-1);
  case Function::cosh:
    return hyperbolic(1);
  case Function::tanh:
    return ratio(Function::sinh, Function::cosh);
  case Function::coth:
    return ratio(Function::cosh, Function::sinh);
  case Function::atan:
    return direct(ecspline_atan);
  case Function::asin:
    return direct(ecspline_asin);
  case Function::acos:
    return direct(ecspline_acos);
  case Function::asinh:
    return by_sign(-1, [&](const Symbolic& b) { return area(b, 1); });
  case Function::acosh:
    return equal_to(area(a, -1));
  case Function::atanh:
    return equal_to(log((constant(a, 1) + a) / (constant(a, 1) - a)) / constant(a, 2));
  case Function::sec:
    return equal_to(constant(a, 1) / elementary(Function::cos, a));
  case Function::csc:
    return equal_to(constant(a, 1) / elementary(Function::sin, a));
  case Function::sech:
    return equal_to(constant(a, 1) / hyperbolic(1));
  case Function::csch:
    return equal_to(constant(a, 1) / hyperbolic(-1));
  case Function::log10:
    return equal_to(log(a) / log(constant(a, 10)));
  case Function::log2:
    return equal_to(log(a) / log(constant(a, 2)));
  case Function::cbrt:
    return by_sign(
        -1, [&](const Symbolic& b) { return elementary(Function::exp, log(b) / constant(b, 3)); });
  case Function::abs:
    return by_sign(1, [](const Symbolic& b) { return b; });
  }
  return undefined(a);
}

Symbolic constant(const Symbolic& like, const Rational& value) {
  return {like.field_, like.field_->rational(value), constant(like.enclosure_, value)};
}

Symbolic pi(const Symbolic& like) {
  return like.derive(ecspline_pi, nullptr, nullptr, pi(like.enclosure_));
}

Symbolic undefined(const Symbolic& like) {
  return {like.field_, nullptr, undefined(like.enclosure_)};
}

Sign sign(const Symbolic& a) {
  const Sign enclosed = sign(a.enclosure_);
  if (enclosed == Sign::unknown && a.element_ && a.field_->is_zero(a.element_.get())) {
    return Sign::zero;
  }
  return enclosed;
}

double pivot_score(const Symbolic& a) {
  return -static_cast<double>(a.element_ ? a.field_->size(a.element_.get()).terms : max_terms);
}

} // namespace ecspline::detail
