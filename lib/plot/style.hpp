#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace ecspline::detail::plot {

enum class Marker { none, dot, ring, square, triangle, cross };

/// Path data around the current point, in the order of Marker.
constexpr std::array<std::string_view, 6> marker_shapes{
    "",
    "m-2.2,0a2.2,2.2 0 1 0 4.4,0a2.2,2.2 0 1 0-4.4,0",
    "m-3.2,0a3.2,3.2 0 1 0 6.4,0a3.2,3.2 0 1 0-6.4,0",
    "m-2.5,-2.5h5v5h-5z",
    "m0,-2.5l2.5,5h-5z",
    "m-5,-5l10,10m0,-10l-10,10"};

struct Style {
  std::string_view colour = "#222";
  /// Of the line; 0 for markers alone.
  double width = 1.6;
  std::string_view dashes{};
  Marker marker = Marker::none;
};

/// Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
constexpr std::array<std::string_view, 7> palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                  "#e69f00", "#56b4e9", "#000000"};

/// Dashes tell lines apart in grey print. Their number is coprime to that of the colours.
constexpr std::array<std::string_view, 5> dash_patterns{"", "7 3", "2 2", "9 2.5 2 2.5", "4 4"};

constexpr Style series_style(std::size_t index) {
  return {.colour = palette[index % palette.size()],
          .dashes = dash_patterns[index % dash_patterns.size()]};
}

constexpr std::string_view failure_fill = "#fadcc3";
constexpr std::string_view negative_colour = "#882255";

} // namespace ecspline::detail::plot
