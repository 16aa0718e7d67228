#pragma once

#include "expression/formal.hpp"
#include "number/allowance.hpp"
#include "section/section_form.hpp"

namespace ecspline::detail {

/// A free parameter, and the value around which the form of a section is wanted.
struct Reference {
  std::string name;
  Expression value;
};

/// Decides the signs that an expansion rests on. With free parameters, zero means zero for all
/// their values. Any other sign is the one at the reference, and is noted as an assumption.
class Judge {
public:
  /// Borrows `patch` and `allowance`, which each decision polls.
  Judge(const Patch& patch, std::vector<Reference> reference, const Allowance& allowance)
      : patch_(&patch), reference_(std::move(reference)), allowance_(&allowance) {}

  [[nodiscard]] const Patch& patch() const { return *patch_; }
  [[nodiscard]] const Allowance& allowance() const { return *allowance_; }
  [[nodiscard]] const std::vector<Assumption>& assumptions() const { return assumptions_; }

  [[nodiscard]] Expression at_reference(const Expression& value) const;
  /// The sign at the reference, with nothing noted.
  [[nodiscard]] Sign glance(const Formal& value) const;

  // These throw UndecidedError where they cannot tell.
  [[nodiscard]] bool is_zero(const Formal& value) const;
  [[nodiscard]] std::optional<long> whole(const Formal& value) const;
  Sign decide(const Formal& value, std::string_view fault);
  [[nodiscard]] Expression written(const Formal& value) const;

  /// Throws UndecidedError about the section.
  [[noreturn]] void give_up(const std::string& cause) const;

private:
  /// Such as "p = 3, q = 4".
  [[nodiscard]] std::string reference_text() const;

  const Patch* patch_;
  std::vector<Reference> reference_;
  const Allowance* allowance_;
  std::vector<Assumption> assumptions_;
};

} // namespace ecspline::detail
