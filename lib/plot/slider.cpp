#include "plot/slider.hpp"

#include "number/allowance.hpp"
#include "plot/domain.hpp"

#include <ecspline/check.hpp>
#include <ecspline/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::detail::plot {
namespace {

constexpr int threshold_digits = 20;
constexpr std::size_t most_thresholds = 6;
/// How far the slider reaches, and how near to a threshold its round values come, in its units.
constexpr double open_reach = 25;
constexpr double nearest_approach = 1e-3;

double approx(const Exact& value) {
  const double result = value.enclose().approx();
  if (!(std::abs(result) < 1e250)) {
    throw InputError(value.text() + " is too large for a slider");
  }
  return result;
}

std::optional<Verdict> verdict_at(Space space, std::string_view parameter, const Exact& value,
                                  const Monitor& monitor) {
  try {
    space.set(parameter, value);
    return check(space, {.monitor = Allowance{monitor}.quiet()}).verdict;
  } catch (const InputError&) {
    return std::nullopt;
  } catch (const UndecidedError&) {
    return Verdict::undecided;
  }
}

/// The decimal with the fewest digits in `cell`, and of those the nearest to its middle.
std::string roundest(const Extent& cell) {
  if (cell.low <= 0 && cell.high >= 0) {
    return "0";
  }
  const double middle = (cell.low + cell.high) / 2;
  const int first = static_cast<int>(std::floor(std::log10(std::abs(middle))));
  for (int exponent = first + 1; exponent > first - 15; --exponent) {
    for (const double factor : {1.0, 0.5}) {
      const double step = factor * std::pow(10.0, exponent);
      const double value = std::round(middle / step) * step;
      if (value >= cell.low && value <= cell.high) {
        return fmt::format("{:.15g}", value);
      }
    }
  }
  return fmt::format("{}", middle);
}

/// Spreads values over a window: evenly near `centre`, and geometrically away from it and towards
/// each of `crowded`.
struct Spacing {
  double centre = 0;
  double unit = 1;
  std::vector<double> crowded{};

  [[nodiscard]] double position(double value) const {
    double sum = 3 * std::asinh((value - centre) / unit);
    for (const double place : crowded) {
      sum += 0.5 * std::asinh((value - place) / (nearest_approach * unit));
    }
    return sum;
  }

  [[nodiscard]] double value_at(double target, Extent around) const {
    for (int step = 0; step < 100; ++step) {
      const double middle = (around.low + around.high) / 2;
      (position(middle) < target ? around.low : around.high) = middle;
    }
    return around.low;
  }

  [[nodiscard]] std::vector<Exact> values(const Extent& window, int count) const {
    std::vector<Exact> result;
    double low = window.low;
    for (int k = 1; k <= count; ++k) {
      const double high = value_at(
          std::lerp(position(window.low), position(window.high), static_cast<double>(k) / count),
          window);
      result.emplace_back(roundest({low, high}));
      low = high;
    }
    return result;
  }
};

std::vector<RangeEnd> thresholds_of(const std::optional<Range>& range) {
  std::vector<RangeEnd> ends =
      range ? std::vector{range->min, range->max} : std::vector<RangeEnd>();
  std::erase_if(ends, [](const RangeEnd& end) { return end.kind != EndKind::threshold; });
  return ends;
}

class SliderBuilder {
public:
  SliderBuilder(const Space& space, std::string_view parameter, const ExploreOptions& options)
      : space_(space), parameter_(parameter), options_(options), own_(space.parameter(parameter)) {}

  Slider build() {
    const std::optional<Range> range = search(options_.from, options_.to);
    choose_spacing(range);
    const Exact from = options_.from.value_or(default_end(range, -1));
    const Exact to = options_.to.value_or(default_end(range, 1));
    if (difference(to, from) <= 0) {
      throw InputError(fmt::format("nothing lies from {} to {}", from.text(), to.text()));
    }
    std::vector<Exact> wanted = spacing_.values({approx(from), approx(to)}, options_.steps);
    wanted.push_back(own_);
    if (range) {
      wanted.push_back(range->start);
    }
    slider_.values = {from, to};
    for (const Exact& value : wanted) {
      if (difference(value, from) > 0 && difference(to, value) > 0) {
        insert(value);
      }
    }
    add_thresholds(range);
    add_other_thresholds();
    for (Threshold& threshold : slider_.thresholds) {
      const RangeEnd& end = threshold.end;
      threshold.position = static_cast<double>(index_of(end.exact.value_or(end.lower)) +
                                               index_of(end.exact.value_or(end.upper))) /
                           2;
    }
    std::ranges::sort(slider_.thresholds, {}, &Threshold::position);
    slider_.start = std::min(index_of(own_), slider_.values.size() - 1);
    return slider_;
  }

private:
  /// The page is of use without a range too: each value has its own verdict.
  [[nodiscard]] std::optional<Range> search(const std::optional<Exact>& from,
                                            const std::optional<Exact>& to) const {
    try {
      return find_range(space_, parameter_, {from, to, threshold_digits, options_.monitor});
    } catch (const UndecidedError&) {
      return std::nullopt;
    }
  }

  void choose_spacing(const std::optional<Range>& range) {
    double centre = approx(range ? range->start : own_);
    centre = options_.from ? std::max(centre, approx(*options_.from)) : centre;
    centre = options_.to ? std::min(centre, approx(*options_.to)) : centre;
    spacing_ = {centre, std::max(1.0, std::abs(centre))};
    for (const RangeEnd& end : thresholds_of(range)) {
      spacing_.crowded.push_back(approx(end.lower));
    }
    if (spacing_.crowded.size() == 2) {
      spacing_.unit = std::max((spacing_.crowded[1] - spacing_.crowded[0]) / 4,
                               1e-10 * std::abs(centre) + 1e-200);
    } else if (spacing_.crowded.size() == 1) {
      spacing_.unit = std::max(spacing_.unit, std::abs(spacing_.crowded[0] - centre));
    }
    if (options_.from && options_.to) {
      spacing_.unit = std::clamp(difference(*options_.to, *options_.from), 1e-200, spacing_.unit);
    }
  }

  /// `side` is -1 for the lower end and 1 for the upper.
  [[nodiscard]] Exact default_end(const std::optional<Range>& range, int side) const {
    const double unit = spacing_.unit;
    const auto round_between = [&](double start, double near, double far) {
      Extent cell;
      cell.include(start + side * near * unit);
      cell.include(start + side * far * unit);
      return Exact(roundest(cell));
    };
    const RangeEnd end = !range ? RangeEnd{} : side < 0 ? range->min : range->max;
    Exact result = round_between(spacing_.centre, open_reach, 2 * open_reach);
    if (end.kind == EndKind::threshold) {
      result = round_between(approx(end.lower), 0.3, 0.7);
    } else if (end.kind == EndKind::limit && side * difference(result, end.lower) >= 0) {
      // The space may stop being valid at a limit, so stay just inside.
      const double room = std::abs(approx(end.lower) - spacing_.centre) / unit;
      result = round_between(approx(end.lower), -0.02 * room, -0.005 * room);
    }
    return side * difference(own_, result) > 0 ? own_ : result;
  }

  [[nodiscard]] std::size_t index_of(const Exact& value) const {
    const auto is_below = [&](const Exact& other) { return difference(other, value) < 0; };
    return static_cast<std::size_t>(std::ranges::partition_point(slider_.values, is_below) -
                                    slider_.values.begin());
  }

  void insert(const Exact& value) {
    const std::size_t index = index_of(value);
    if (index == slider_.values.size() || difference(slider_.values[index], value) != 0) {
      slider_.values.insert(slider_.values.begin() + static_cast<std::ptrdiff_t>(index), value);
    }
  }

  void add_thresholds(const std::optional<Range>& range) {
    for (const RangeEnd& end : thresholds_of(range)) {
      if (!has_threshold(end.lower, end.upper)) {
        insert(end.exact.value_or(end.lower));
        insert(end.exact.value_or(end.upper));
        slider_.thresholds.push_back({end});
      }
    }
  }

  [[nodiscard]] bool has_threshold(const Exact& from, const Exact& to) const {
    return std::ranges::any_of(slider_.thresholds, [&](const Threshold& known) {
      return difference(known.end.exact.value_or(known.end.upper), from) >= 0 &&
             difference(known.end.exact.value_or(known.end.lower), to) <= 0;
    });
  }

  /// The suitable values need not be one stretch.
  void add_other_thresholds() {
    const std::vector<Exact> values = slider_.values;
    std::optional<Verdict> previous;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto current = verdict_at(space_, parameter_, values[k], options_.monitor);
      const bool crossed = (previous == Verdict::suitable && current == Verdict::not_suitable) ||
                           (previous == Verdict::not_suitable && current == Verdict::suitable);
      if (crossed && slider_.thresholds.size() < most_thresholds &&
          !has_threshold(values[k - 1], values[k])) {
        add_thresholds(search(values[k - 1], values[k]));
      }
      previous = current;
    }
  }

  const Space& space_;
  std::string_view parameter_;
  const ExploreOptions& options_;
  Exact own_;
  Spacing spacing_;
  Slider slider_;
};

} // namespace

Slider make_slider(const Space& space, std::string_view parameter, const ExploreOptions& options) {
  return SliderBuilder(space, parameter, options).build();
}

} // namespace ecspline::detail::plot
