#pragma once

#include "cli/output.hpp"
#include "cli/points.hpp"
#include "cli/terminal.hpp"

#include <span>

namespace ecspline::cli {

/// Writes the CSV of `eval`, and notes whether every value exists.
class ValueWriter {
public:
  ValueWriter(Output& output, int digits) : output_(&output), digits_(digits) {}

  /// `fields`, and then the values.
  void write_row(std::vector<std::string> fields, std::span<const Enclosure> values = {});
  /// The point as it was given. A short decimal keeps all its digits, so close points stay apart.
  [[nodiscard]] std::string point_text(const Location& point) const;
  void warn_if_incomplete() const;

private:
  Output* output_;
  int digits_;
  bool complete_ = true;
};

/// `names`, and then `stem` with each number from 1 to `count`.
std::vector<std::string> numbered(std::string_view stem, std::size_t count,
                                  std::vector<std::string> names = {});

/// Shows the progress too.
template <class Point, class Visit>
void for_each_point(const PointSource<Point>& points, const Visit& visit) {
  const Monitor monitor = terminal_monitor();
  for (std::size_t done = 0; const std::optional<Point> point = points.next(); ++done) {
    if (monitor.progress && done < points.count) {
      monitor.progress("evaluating", static_cast<double>(done) / static_cast<double>(points.count));
    }
    visit(*point);
  }
}

} // namespace ecspline::cli
