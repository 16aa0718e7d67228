#pragma once

#include "formula/field.hpp"

#include <ecspline/space.hpp>

namespace ecspline::detail {

/// Wherever all of `assuming` are positive, the spaces are suitable exactly when all of
/// `conditions` are. A condition is defined wherever the assumptions hold. See docs/proofs.md.
struct Theorem {
  std::vector<std::string> free;
  std::vector<Expression> assuming;
  /// If false, it is also assumed that the sections are valid and good.
  bool sections_proved = true;
  std::vector<Expression> conditions;
};

/// The sign of a polynomial all over the assumed set, as far as that is proved.
using KnownSign = std::function<Sign(const RationalFunction&)>;

/// Writes one factor of a condition. The result must have the sign of `polynomial` all over the
/// assumed set, so it may be divided by whatever `known` shows to be positive.
using FactorWriter = std::function<Expression(Field& field, const RationalFunction& polynomial,
                                              const KnownSign& known)>;

/// For one space, or for the two of a surface, which have the same parameters. `free` is as in
/// FormulaOptions. The result has been compared with `check`. Without a writer, factors are
/// expanded in the variables of the field. Throws as `conditions` does.
Theorem derive_theorem(const std::vector<Space>& given,
                       const std::optional<std::vector<std::string>>& free,
                       const Allowance& allowance, const FactorWriter& writer = {});

} // namespace ecspline::detail
