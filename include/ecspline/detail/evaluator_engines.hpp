#pragma once

#include <ecspline/detail/cell_table.hpp>
#include <ecspline/detail/float_adapters.hpp>
#include <ecspline/detail/wide_tables.hpp>

#include <limits>
#include <memory>
#include <vector>

// The three ways in which an Evaluator computes. Nothing here is public API.

namespace ecspline::detail {

/// Horner's rule in the arithmetic of `Real` itself.
template <class Real>
class NativeEngine {
  using Limits = std::numeric_limits<Real>;
  static_assert(
      Limits::is_specialized && !Limits::is_integer && Limits::radix == 2 && Limits::digits >= 24 &&
          Limits::digits <= 65536,
      "Evaluator needs a Boost float, or a binary floating-point type of fixed precision");

public:
  NativeEngine(const Basis& basis, int max_derivative, int /*digits*/,
               const EvaluatorOptions& options) {
    // The highest order comes first, so that a bad one is refused at once.
    int order = max_derivative;
    do {
      CellTable<Real>& table = tables_.emplace_back();
      table.layout = fit_cells(
          basis, order, {2, Limits::digits, Limits::min_exponent, Limits::max_exponent}, options,
          [&](const FloatParts& number) { table.numbers.push_back(joined<Real>(number)); });
    } while (order-- > 0);
  }

  [[nodiscard]] std::size_t size() const { return tables_.front().layout.size; }
  [[nodiscard]] const Real& lower() const { return tables_.front().lower(); }
  [[nodiscard]] const Real& upper() const { return tables_.front().upper(); }
  [[nodiscard]] Real error_bound() const { return 45 * Limits::epsilon(); }

  void evaluate(std::size_t order, std::span<const Real> points, Side side,
                std::span<std::size_t> first, Real* values) const {
    evaluate_cells(tables_[tables_.size() - 1 - order], points, side, first.data(), values);
  }

private:
  /// One for each order of derivative, from the highest down.
  std::vector<CellTable<Real>> tables_;
};

/// The same for doubles, all of it inside the library.
class DoubleEngine {
public:
  DoubleEngine(const Basis& basis, int max_derivative, int /*digits*/,
               const EvaluatorOptions& options)
      : tables_(fit_double_tables(basis, max_derivative, options)) {}

  [[nodiscard]] std::size_t size() const { return tables_.front().layout.size; }
  [[nodiscard]] const double& lower() const { return tables_.front().lower(); }
  [[nodiscard]] const double& upper() const { return tables_.front().upper(); }
  [[nodiscard]] static double error_bound() { return 45 * std::numeric_limits<double>::epsilon(); }

  void evaluate(std::size_t order, std::span<const double> points, Side side,
                std::span<std::size_t> first, double* values) const {
    evaluate_cells(tables_[order], points, side, first.data(), values);
  }
  std::size_t evaluate_one(std::size_t order, double x, Side side, double* values) const {
    return evaluate_point(tables_[order], x, side, values);
  }

private:
  std::vector<DoubleTable> tables_;
};

/// The library's fixed-point arithmetic, with the digits of a Boost float copied in and out.
template <class Real>
class WideEngine {
  using Adapter = FloatAdapter<Real>;

public:
  WideEngine(const Basis& basis, int max_derivative, int digits, const EvaluatorOptions& options)
      : WideEngine(basis, max_derivative, std::make_shared<Constants>(digits), options) {}

  [[nodiscard]] std::size_t size() const { return tables_.size(); }
  [[nodiscard]] const Real& lower() const { return constants_->lower; }
  [[nodiscard]] const Real& upper() const { return constants_->upper; }
  [[nodiscard]] Real error_bound() const { return constants_->epsilon; }

  void evaluate(std::size_t order, std::span<const Real> points, Side side,
                std::span<std::size_t> first, Real* values) const {
    typename Adapter::Buffer buffer{};
    const long digits = tables_.format().digits;
    const auto point = [&](std::size_t k) { return Adapter::read(points[k], buffer); };
    const auto put = [&](std::size_t k, const FloatParts& parts) {
      write_like(lower(), parts, digits, values[k]);
    };
    tables_.evaluate(order, side, first, std::cref(point), std::cref(put));
  }

private:
  /// Copies of the engine share them, since Boost may be told to round a copy of a number.
  struct Constants {
    explicit Constants(int digits)
        : lower(zero_with<Real>(digits)), upper(zero_like(lower)), epsilon(zero_like(lower)) {}

    Real lower;
    Real upper;
    Real epsilon;
  };

  WideEngine(const Basis& basis, int max_derivative, const std::shared_ptr<Constants>& constants,
             const EvaluatorOptions& options)
      : constants_(constants),
        tables_(basis, max_derivative, Adapter::format(constants->lower), options) {
    Adapter::write(tables_.lower(), tables_.format().digits, constants->lower);
    Adapter::write(tables_.upper(), tables_.format().digits, constants->upper);
    Adapter::write(tables_.epsilon().parts(), tables_.format().digits, constants->epsilon);
  }

  std::shared_ptr<const Constants> constants_;
  WideTables tables_;
};

template <class Real>
using Engine = std::conditional_t<
    BoostFloat<Real>, WideEngine<Real>,
    std::conditional_t<std::is_same_v<Real, double>, DoubleEngine, NativeEngine<Real>>>;

} // namespace ecspline::detail
