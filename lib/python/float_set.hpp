#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ecspline::python {

/// Finds a few doubles among many, in a small part of the time that evaluating those takes.
class FloatSet {
public:
  /// `members` increase.
  explicit FloatSet(std::span<const double> members);

  /// For each of `points` that is a member: its index there, and then its index in the set.
  [[nodiscard]] std::vector<std::size_t> find(std::span<const double> points) const;

private:
  /// How many points, from the first on, lie strictly between the same two members.
  [[nodiscard]] std::size_t run_in_gap(std::span<const double> points) const;

  std::vector<double> members_;
  /// A bit for each hash, set if a member has it. That rules out most points without a search.
  std::vector<std::uint64_t> hashes_;
  unsigned hash_bits_;
};

} // namespace ecspline::python
