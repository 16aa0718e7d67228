#include "expression/limits.hpp"

#include <ecspline/error.hpp>

#include <string>

namespace ecspline::detail {

void refuse_large_number() {
  throw InputError("the number is too large or too fine: the limit is " +
                   std::to_string(max_number_digits) + " digits in a numerator or denominator");
}

void require_within_limit(const Rational& value) {
  if (mpz_sizeinbase(value.get_num_mpz_t(), 2) > max_number_bits ||
      mpz_sizeinbase(value.get_den_mpz_t(), 2) > max_number_bits) {
    refuse_large_number();
  }
}

void require_tree_depth(std::size_t depth) {
  if (depth > max_tree_depth) {
    throw InputError("the expression is too long: the limit is " + std::to_string(max_tree_depth) +
                     " operations in a chain");
  }
}

void require_nesting(std::size_t levels) {
  if (levels > max_nesting) {
    throw InputError("the expression is nested too deeply: the limit is " +
                     std::to_string(max_nesting) + " levels");
  }
}

void NumberBudget::spend(const Rational& value) {
  const std::size_t bits = bit_size(value);
  if (bits <= free_bits) {
    return;
  }
  if (bits > bits_) {
    throw InputError("too many very long numbers: together they pass the limit of 20 million "
                     "digits more than were typed");
  }
  bits_ -= bits;
}

} // namespace ecspline::detail
