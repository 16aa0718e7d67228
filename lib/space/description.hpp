#pragma once

#include "expression/expression.hpp"

#include <ecspline/error.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ecspline::detail {

struct Section {
  /// In the order given, with the length of the interval put in for `h`. A space file's section has
  /// a constant among them.
  std::vector<Expression> generators;
  Place place;
  /// The generators with `h` still in them; empty if they have none.
  std::vector<Expression> with_length_name{};

  [[nodiscard]] const std::vector<Expression>& written() const {
    return with_length_name.empty() ? generators : with_length_name;
  }
};

struct Connection {
  /// Row k has the k + 1 entries up to the diagonal. Rows left out are those of the identity.
  /// Row 0 is the number 1, and every other row starts with the number 0.
  std::vector<std::vector<Expression>> rows;
  Place place;
};

struct Description;

/// A knot vector whose ends are not repeated m times has the B-splines of the open space on all its
/// knots, but for a few at each end. They are used on the base interval alone.
struct Unclamped {
  /// How many B-splines are left out.
  std::size_t dropped_left = 0;
  std::size_t dropped_right = 0;
  /// The open space on the base interval, and the number of intervals before that.
  std::shared_ptr<const Description> base;
  std::size_t first_interval = 0;
};

/// A space whose shape is valid: the counts agree and every name is a parameter. It holds no
/// values of parameters, so all copies of a Space share one.
struct Description {
  static constexpr std::int32_t identity = -1;

  /// The most generators that a section has.
  std::size_t largest_dimension = 0;
  bool closed = false;
  /// Sections may degenerate at the ends of their intervals.
  bool quasi = false;
  /// Sorted. A parameter's number is its position here.
  std::vector<std::string> parameter_names;

  std::vector<Expression> knots;
  /// For each knot, how many derivatives are tied, from order 0: the smoothness plus 1. The ends of
  /// an open space have 0; those of a closed one both have the seam's.
  std::vector<std::uint8_t> ties;

  /// Distinct sections, and for each interval the position of its own.
  std::vector<Section> sections;
  std::vector<std::uint32_t> section_of;

  /// Distinct matrices, and for each knot the position of its own, or `identity`. The ends of an
  /// open space have `identity`; those of a closed one both have the seam's.
  std::vector<Connection> connections;
  std::vector<std::int32_t> connection_of;

  std::vector<std::vector<Expression>> points;

  std::string file;
  /// What goes before the keys of the space in messages: "u." or "v." in a surface file.
  std::string key_prefix;
  /// The line of each knot; empty when the space was not read from text.
  std::vector<std::uint32_t> knot_lines;
  Place points_place;
  bool from_knot_vector = false;

  /// If set, all the other members are about the space on all the knots, which the tests judge.
  std::optional<Unclamped> unclamped;

  /// The space on the interval where functions and curves are evaluated.
  [[nodiscard]] const Description& domain() const { return unclamped ? *unclamped->base : *this; }
  /// The number of basis functions and of control points.
  [[nodiscard]] std::size_t function_count() const {
    return dimension() - (unclamped ? unclamped->dropped_left + unclamped->dropped_right : 0);
  }
  [[nodiscard]] std::size_t interval_count() const { return section_of.size(); }
  /// m, the dimension of the section on an interval.
  [[nodiscard]] std::size_t section_dimension(std::size_t interval) const {
    return sections[section_of[interval]].generators.size();
  }
  /// The lower dimension of the sections that meet at a knot.
  [[nodiscard]] std::size_t most_ties(std::size_t knot) const {
    const std::size_t last = interval_count() - 1;
    const std::size_t left = knot > 0 ? knot - 1 : closed ? last : 0;
    const std::size_t right = knot <= last ? knot : closed ? 0 : last;
    return std::min(section_dimension(left), section_dimension(right));
  }
  [[nodiscard]] std::size_t multiplicity(std::size_t knot) const {
    return most_ties(knot) - ties[knot];
  }
  /// N, the dimension of the space.
  [[nodiscard]] std::size_t dimension() const {
    std::size_t sum = 0;
    for (std::size_t interval = 0; interval < interval_count(); ++interval) {
      sum += section_dimension(interval) - ties[interval];
    }
    return sum;
  }
  /// The number of a parameter, or else of the first one after `name`.
  [[nodiscard]] std::size_t parameter_number(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(parameter_names, name, std::less<>()) -
                                    parameter_names.begin());
  }
  [[nodiscard]] Place knot_place(std::size_t knot) const {
    return {file, knot_lines.empty() ? 0 : knot_lines[knot],
            key_prefix + (from_knot_vector ? "knot_vector" : "knots")};
  }
};

/// Throws InputError unless the space has this interval.
void require_interval(const Description& description, std::size_t interval);

} // namespace ecspline::detail
