#pragma once

#include "formula/family.hpp"

#include <set>

namespace ecspline::detail {

/// Throws UndecidedError.
[[noreturn]] void throw_no_general_form();

/// Finds what must be assumed of the free parameters for input to be valid and sections good. It
/// keeps what it has proved of sections, which does not depend on the field.
class Assumptions {
public:
  /// The functions that must be positive, each after those that it needs to be defined.
  std::vector<RationalFunction> of(const Family& family, Field& field);

  /// Whether they are enough to make each section so far valid, and good unless `bad_section`.
  [[nodiscard]] bool suffice() const { return suffice_; }
  /// Whether a section is good for no values.
  [[nodiscard]] bool bad_section() const { return bad_section_; }

private:
  class Collector;

  bool suffice_ = true;
  bool bad_section_ = false;
  /// By the text of the section.
  std::map<std::string, Expression> critical_lengths_;
  std::set<const Patch*> judged_;
};

} // namespace ecspline::detail
