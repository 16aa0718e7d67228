#pragma once

#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline {

namespace detail {
struct Description;
}

using ExactRows = std::vector<std::vector<Exact>>;

/// The contents of a space file, for building a space in code. Each member means what the key of
/// the same name does; see docs/file-format.md.
struct SpaceDefinition {
  std::vector<Exact> knots{};
  /// Generators separated by commas: one entry for all intervals, or one for each.
  std::vector<std::string> sections{};
  /// Empty for all zero, one entry for all interior knots, or one for each.
  std::vector<int> multiplicities{};
  bool closed = false;
  std::map<std::string, Exact> parameters{};
  /// By knot number: key 1 is R1.
  std::map<std::size_t, ExactRows> connections{};
  ExactRows default_connection{};
  ExactRows points{};
  /// In place of `multiplicities`: the highest derivative that is tied, or -1 for a jump.
  std::vector<int> smoothness{};
  /// In place of `knots` and `multiplicities`: the knots with their repeats, as SciPy's BSpline
  /// takes them.
  std::vector<Exact> knot_vector{};
  /// In place of `sections`: polynomials, of one degree for all intervals or of one for each.
  std::vector<int> degree{};
  /// Sections may degenerate at the ends of their intervals, as 1, t, t^p, (1-t)^q does.
  bool quasi = false;
};

struct ReadOptions {
  /// The bytes of the file, if they are at hand. The path then only stands for it in messages.
  std::optional<std::string_view> text{};
  Monitor monitor{};
};

/// A piecewise Chebyshevian spline space, with values for its parameters. Cheap to copy.
///
/// Construction throws InputError for a malformed space. Faults that depend on the values of the
/// parameters, or on what the generators are as functions, are thrown by the call that uses it.
///
/// The domain of an unclamped knot vector is its base interval. Only the intervals and knots of the
/// domain count here, and its ends are those of an open space.
class Space {
public:
  explicit Space(const SpaceDefinition& definition);

  [[nodiscard]] static Space from_file(const std::filesystem::path& path);
  /// Reads the bytes of a space file. `name` stands for the file in error messages.
  [[nodiscard]] static Space from_text(std::string_view text, const std::string& name = {});
  /// Either of the two, for a file so large that the caller may want to stop.
  [[nodiscard]] static Space read(const std::filesystem::path& path, const ReadOptions& options);
  /// A space file that reads back as this space, with the current values of the parameters.
  [[nodiscard]] std::string to_text() const;
  /// A definition that builds this space, with the current values of the parameters. It has a
  /// `knot_vector` only if that is unclamped, and never a `degree`.
  [[nodiscard]] SpaceDefinition definition() const;

  /// Changes a parameter; nothing is parsed again. Throws InputError for an unknown name.
  void set(std::string_view name, const Exact& value);
  [[nodiscard]] Exact parameter(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> parameter_names() const;

  [[nodiscard]] std::size_t interval_count() const;
  /// m, the dimension of the sections; the largest, if they differ.
  [[nodiscard]] std::size_t section_dimension() const;
  [[nodiscard]] std::size_t section_dimension(std::size_t interval) const;
  /// N, the number of basis functions.
  [[nodiscard]] std::size_t dimension() const;
  [[nodiscard]] bool closed() const;
  /// Whether sections may degenerate at the ends of their intervals.
  [[nodiscard]] bool quasi() const;
  /// Knot `index`, from 0 to interval_count(), with the values of the parameters put in.
  [[nodiscard]] Exact knot(std::size_t index) const;
  /// The multiplicity of knot `index`: m - 1 - smoothness(index), with the lower m of its two
  /// sides. The ends of an open space have m.
  [[nodiscard]] std::size_t multiplicity(std::size_t index) const;
  /// The highest derivative that is tied at knot `index`. Jumps and open ends have -1.
  [[nodiscard]] int smoothness(std::size_t index) const;
  /// The whole knot vector if it is unclamped, with the values of the parameters put in; else
  /// empty.
  [[nodiscard]] std::vector<Exact> unclamped_knots() const;
  /// The intervals of an unclamped knot vector that lie before the domain. A verdict counts them.
  [[nodiscard]] std::size_t intervals_before_domain() const;
  /// The control points, with the values of the parameters put in. Empty without a curve.
  [[nodiscard]] ExactRows points() const;

private:
  friend struct detail::Access;
  Space(std::shared_ptr<const detail::Description> description, std::vector<Exact> values)
      : description_(std::move(description)), values_(std::move(values)) {}

  std::shared_ptr<const detail::Description> description_;
  std::vector<Exact> values_;
};

} // namespace ecspline
