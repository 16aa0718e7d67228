#include <ecspline/enclosure.hpp>

#include "expression/constant.hpp"
#include "number/decimal.hpp"
#include "number/float_formats.hpp"
#include "number/float_guard.hpp"
#include "space/access.hpp"

namespace ecspline {
namespace {

constexpr int max_digits = 1'000'000;

int valid_digits(int digits) {
  if (digits < 1 || digits > max_digits) {
    throw InputError("the number of digits must be from 1 to " + std::to_string(max_digits) +
                     ", not " + std::to_string(digits));
  }
  return digits;
}

std::string end_text(const detail::MpInterval& interval, int digits, detail::Rounding rounding) {
  const detail::FloatGuard guard;
  if (is_defined(interval)) {
    return end_as_text(interval, digits == 0 ? meaningful_digits(interval) : valid_digits(digits),
                       rounding);
  }
  return end_as_double(interval, rounding) < 0 ? "-inf" : "inf";
}

} // namespace

Enclosure detail::Access::enclosure(const MpInterval& interval) {
  return Enclosure(std::make_shared<const MpInterval>(interval));
}

Enclosure::Enclosure() : interval_(std::make_shared<const detail::MpInterval>()) {}

bool Enclosure::bounded() const {
  return is_defined(*interval_);
}

bool Enclosure::infinite() const {
  return is_infinite(*interval_);
}

std::string Enclosure::lower(int digits) const {
  return end_text(*interval_, digits, detail::Rounding::down);
}

std::string Enclosure::upper(int digits) const {
  return end_text(*interval_, digits, detail::Rounding::up);
}

double Enclosure::lower_double() const {
  const detail::FloatGuard guard;
  return detail::end_as_double(*interval_, detail::Rounding::down);
}

double Enclosure::upper_double() const {
  const detail::FloatGuard guard;
  return detail::end_as_double(*interval_, detail::Rounding::up);
}

double Enclosure::approx() const {
  const detail::FloatGuard guard;
  return detail::approx(*interval_);
}

std::string Enclosure::approx_text(int digits) const {
  const detail::FloatGuard guard;
  return detail::approx_text(*interval_, valid_digits(digits));
}

detail::StoredFloat Enclosure::rounded(const detail::NumberFormat& format,
                                       detail::Rounding rounding) const {
  const detail::FloatGuard guard;
  return detail::rounded_to_format(*interval_, format, rounding);
}

void Enclosure::write_ends(void* left, void* right) const {
  const detail::NumberFormat format = detail::format_of_mpfr(left);
  detail::write_mpfr(rounded(format, detail::Rounding::down).parts(), format.digits, left);
  detail::StoredFloat upper_end = rounded(format, detail::Rounding::up);
  // MPFI wants -0 as an upper end.
  upper_end.head.negative |= upper_end.head.kind == detail::FloatKind::zero;
  detail::write_mpfr(upper_end.parts(), format.digits, right);
}

unsigned detail::valid_precision(int digits) {
  return static_cast<unsigned>(valid_digits(digits));
}

Enclosure Exact::enclose(int digits) const {
  const detail::FloatGuard guard;
  const detail::Expression value(node_);
  detail::require_value(value);
  return detail::Access::enclosure(
      detail::enclose_constant(value, valid_digits(digits) * 10L / 3 + 8));
}

} // namespace ecspline
