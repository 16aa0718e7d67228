#pragma once

#include "spline/window.hpp"

#include <string>
#include <tuple>
#include <vector>

namespace ecspline::detail {

/// A function of the free parameter that is not zero wherever the input is valid and suitable.
/// A stretch that holds one suitable value and no zero of any guard is suitable throughout:
/// docs/proofs.md has the proof.
struct Guard {
  enum class Kind : std::uint8_t {
    expression, ///< `value`.
    wronskian,  ///< The Wronskian of `patch`, at the distance `value` from its left end.
    hermite,    ///< The Hermite determinant on `links`.
    // These two are no functions of the parameter. They stand for a double zero in `patch`.
    wronskian_inside,
    condition_inside,
  };

  /// An interval and its left knot.
  struct Link {
    std::size_t patch = 0;
    std::int32_t connection = Description::identity;
    std::size_t ties = 0;

    friend bool operator<(const Link& a, const Link& b) {
      return std::tie(a.patch, a.connection, a.ties) < std::tie(b.patch, b.connection, b.ties);
    }
  };

  Kind kind = Kind::expression;
  /// What a zero means, for messages.
  std::string meaning{};
  Expression value{};
  /// For the argument of a root, which need only keep from being negative.
  bool may_be_zero = false;
  /// Set if the guard is about one section alone.
  const Patch* patch = nullptr;
  /// For a domain condition, its number in the form.
  std::size_t condition = 0;
  /// Set for a determinant of several intervals: a window that has it.
  std::optional<Window> window{};
  std::vector<Link> links{};
  std::optional<Support> support{};
  /// Set if the guard is a polynomial, of at most this degree.
  std::optional<std::size_t> degree{};
  /// Whether it is part of the proof in validity.hpp. Only its own values may then clear it.
  bool about_validity = false;

  [[nodiscard]] bool is_function() const {
    return kind != Kind::wronskian_inside && kind != Kind::condition_inside;
  }
};

/// The guards of one problem, those about validity first. Expressions name no other parameter.
struct GuardSet {
  std::string parameter;
  /// The largest dimension of a tested section.
  std::size_t order = 0;
  const std::vector<Patch>* patches = nullptr;
  /// As Connection::rows, cut to the rows that are used.
  std::vector<std::vector<std::vector<Expression>>> connections{};
  std::vector<Guard> guards{};
  /// Set if the guards are those of a whole space.
  const Instance* instance = nullptr;
};

/// Whether the free parameter changes the functions of `patch` near its left end.
bool varies_at_left(const Patch& patch);
/// Whether it changes those or the length, and so the transfer.
bool varies(const Patch& patch);

/// Whether one of `functions` changes as a function of x, and as one of t too. If not, a zero or a
/// singularity can only enter the patch through a moving end.
bool changes_inside(const Patch& patch, const std::vector<Expression>& functions);

/// Bounds on the degree in the free parameter, and in x and t, for what is a polynomial by its
/// form.
std::optional<std::size_t> degree_in_parameters(const Expression& value);
std::optional<std::size_t> degree_in_position(const Expression& value);

/// Empty if the Wronskian at this end is fixed, or is not what decides there.
std::optional<Guard> wronskian_guard(const Patch& patch, End end);

/// For messages.
std::string section_name(const Patch& patch);

/// Both borrow their argument.
GuardSet space_guards(const Instance& instance);
GuardSet section_guards(const std::vector<Patch>& patches, const std::string& parameter);

} // namespace ecspline::detail
