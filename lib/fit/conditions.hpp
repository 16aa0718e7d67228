#pragma once

#include "spline/instance.hpp"

#include <ecspline/fit.hpp>

#include <span>

namespace ecspline::detail {

/// What a row of data asks of the curve. No number in it names a parameter.
struct Condition {
  enum class Role : std::uint8_t {
    datum,
    end_condition, ///< Met by the curve, but no part of its error at the data.
    repeat,        ///< The reverse: the last point of a closed interpolant.
  };

  Expression x;
  /// Its row in the data, for the values, the weight and messages.
  std::size_t row = 0;
  std::size_t derivative = 0;
  Role role = Role::datum;
  // Set by place_among_knots.
  bool on_left_knot = false;
  bool on_right_knot = false;
  std::size_t interval = 0;
};

/// Valid data, with the values of the parameters put in. It borrows the Data.
class DataRows {
public:
  /// `instance` gives the parameters. Throws InputError for a bad row.
  DataRows(const Data& data, const Instance& instance);

  [[nodiscard]] std::size_t size() const { return data_.values.size(); }
  [[nodiscard]] std::size_t coordinates() const { return data_.values.front().size(); }
  [[nodiscard]] const Expression& value(std::size_t row, std::size_t coordinate) const {
    return values_[row * coordinates() + coordinate];
  }
  [[nodiscard]] std::size_t derivative(std::size_t row) const {
    return data_.derivatives.empty() ? 0 : static_cast<std::size_t>(data_.derivatives[row]);
  }
  /// Empty for all 1.
  [[nodiscard]] const std::vector<Expression>& weights() const { return weights_; }
  /// One for each row, in their order. Throws InputError for bare points.
  [[nodiscard]] std::vector<Condition> conditions() const;

  /// Whether two rows have the same values, but for the rounding errors of whoever computed them.
  /// This only chooses the problem to solve; the error that is reported counts both rows.
  [[nodiscard]] bool repeats(std::size_t row, std::size_t other) const;

  /// Such as "row 4".
  [[nodiscard]] std::string name(std::size_t row) const;
  [[nodiscard]] Place place(std::size_t row) const;
  [[nodiscard]] Place place() const { return {.file = data_.file}; }

private:
  void require_equal_lengths() const;

  const Data& data_;
  std::vector<Expression> x_;
  std::vector<Expression> values_;
  std::vector<Expression> weights_;
};

bool same_x(const Condition& a, const Condition& b);

/// By x, then by the order of the derivative, and else as they were.
void sort_conditions(std::vector<Condition>& conditions);

/// Sorts them, and finds their intervals. An x outside the domain wraps around in a closed space,
/// and else throws InputError. At a knot, the interval is the one on its right, if there is one.
void place_among_knots(std::vector<Condition>& conditions, const DataRows& rows,
                       const Instance& instance);

} // namespace ecspline::detail
