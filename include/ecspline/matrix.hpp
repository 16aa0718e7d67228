#pragma once

#include <ecspline/basis.hpp>
#include <ecspline/enclosure.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace ecspline {

/// A matrix in coordinate form. An entry that is left out is exactly zero.
///
/// No enclosure is wider than 10^-digits * |value| / 4, however small or large the value is. But an
/// entry that is proved to be below 10^-(2 digits + 10) times its scale, which each function below
/// names, may instead have an enclosure of that size that holds 0. A scale counts as 1 if it cannot
/// be told from zero with 2000 bits more than the basis loses. An entry that does not exist, which
/// needs an unsuitable space, is not bounded().
struct SparseMatrix {
  struct Entry {
    /// Both count from 0.
    std::size_t row = 0;
    std::size_t column = 0;
    Enclosure value{};
  };

  std::size_t rows = 0;
  std::size_t columns = 0;
  /// Sorted by row and then by column. No place comes twice.
  std::vector<Entry> entries{};

  /// Throws InputError for a place outside the matrix.
  [[nodiscard]] Enclosure at(std::size_t row, std::size_t column) const;
};

struct GramOptions {
  /// The orders R and S of the derivatives, from 0 to 10000.
  int row_derivative = 0;
  int column_derivative = 0;
  /// From 1 to 10000, as for the other matrices.
  int digits = 15;
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

/// Entry (i, j) is the integral of B_i^(R) B_j^(S), summed over the intervals: a jump at a knot
/// adds nothing. Orders 0, 0 give the mass matrix, and 1, 1 the stiffness matrix. The scale of an
/// entry is the largest that one interval adds to its row. Throws InputError if an integral
/// diverges.
[[nodiscard]] SparseMatrix gram_matrix(const Basis& basis, const GramOptions& options = {});

/// The blocks of Basis::extraction side by side: a row for each basis function, and a column for
/// each Bernstein function of interval 0, then of interval 1, and so on. The scale is 1.
[[nodiscard]] SparseMatrix extraction_matrix(const Basis& basis,
                                             const AccuracyOptions& options = {});

/// Entry (k, j) is basis function j, or the derivative that `options` ask for, at points[k]. The
/// level must be 0. The scale of an entry is the largest of its row.
[[nodiscard]] SparseMatrix collocation_matrix(const Basis& basis, std::span<const Exact> points,
                                              const EvaluationOptions& options = {});

/// A Matrix Market file in coordinate form, of a matrix that was computed with `digits`. A decimal
/// is within 10^-digits * |value| of its value. An entry whose enclosure holds 0 is left out, and
/// one that is not bounded is "nan".
[[nodiscard]] std::string to_matrix_market(const SparseMatrix& matrix, int digits = 15);

} // namespace ecspline
