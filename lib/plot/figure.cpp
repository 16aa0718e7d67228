#include "plot/figure.hpp"

#include "plot/text.hpp"

#include <ecspline/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::detail::plot {
namespace {

constexpr double edge = 8;
constexpr double right_margin = 22;
constexpr double line_height = 19;
constexpr double title_size = 14;
constexpr double narrowest_column = 170;

/// Lays out the parts of a figure from top to bottom.
class Page {
public:
  explicit Page(double width) : width_(width) {}

  void add_title(const std::string& title) {
    for (const std::string& line : wrap(title, title_size, width_ - 2 * edge)) {
      y_ += line_height;
      body_ += fmt::format(R"(<text class="title" x="{}" y="{}" text-anchor="middle" )"
                           "font-size=\"{}\">{}</text>\n",
                           width_ / 2, y_ - 5, title_size, escape_markup(line));
    }
  }

  void add_panels(const Figure& figure, int panel_height) {
    const std::size_t columns =
        std::min(figure.columns, static_cast<std::size_t>(width_ / narrowest_column));
    const double column_width = (width_ - edge) / static_cast<double>(columns);
    const double height =
        panel_height > 0 ? panel_height : std::max(70.0, std::round(figure.aspect * column_width));
    double margin = 0;
    for (const Panel& panel : figure.panels) {
      // With equal units the labels depend on the width, which in turn depends on the labels.
      for (const double width : {column_width - 60, column_width - 100}) {
        margin = std::max(margin, std::ceil(left_margin(panel, width, height)));
      }
    }
    const double width = std::max(column_width - margin - right_margin, 40.0);
    for (std::size_t first = 0; first < figure.panels.size(); first += columns) {
      y_ += figure.panels[first].heading.empty() ? edge : line_height;
      double below = 0;
      for (std::size_t k = 0; k < columns && first + k < figure.panels.size(); ++k) {
        const Panel& panel = figure.panels[first + k];
        const double left = edge + static_cast<double>(k) * column_width + margin;
        body_ += draw_panel(panel, {left, y_, width, height});
        below = std::max(below, bottom_margin(panel));
      }
      y_ += height + below;
    }
    indent_ = edge + std::min(margin, 48.0);
  }

  void add_legend(const std::vector<LegendEntry>& legend) {
    body_ += "<g class=\"legend\">\n";
    double x = width_;
    for (const LegendEntry& entry : legend) {
      const double key = entry.style.width > 0 ? 30 : entry.style.marker != Marker::none ? 14 : 0;
      const auto lines = wrap(entry.label, font_size, width_ - edge - indent_ - key);
      const double length = key + text_width(entry.label, font_size);
      if (x + length > width_ - edge) {
        x = indent_;
        y_ += line_height;
      }
      add_key(entry.style, {x, y_ - 14, key - 6, 10});
      for (std::size_t k = 0; k < lines.size(); ++k) {
        y_ += k > 0 ? line_height : 0;
        body_ += draw_label({x + key, y_ - 5}, "start", lines[k]);
      }
      x += length + 14;
    }
    body_ += "</g>\n";
  }

  [[nodiscard]] std::string document(const std::string& title,
                                     const std::string& description) const {
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
        R"(role="img" font-family="Helvetica, Arial, sans-serif" font-size="{2}" fill="#222" )"
        "stroke-linejoin=\"round\">\n<title>{3}</title>\n<desc>{4}</desc>\n"
        "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{5}</svg>\n",
        width_, y_ + edge, font_size, escape_markup(title.empty() ? description : title),
        escape_markup(description), body_);
  }

private:
  void add_key(const Style& style, const Box& box) {
    const View unit{{0, 1}, {0, 1}};
    const Style line{style.colour, style.width, style.dashes};
    const Style marker{.colour = style.colour, .width = 0, .marker = style.marker};
    body_ += draw_series({"key", line, {{0, 0.5}, {1, 0.5}}}, unit, box);
    body_ += draw_series({"key", marker, {{0.5, 0.5}}}, unit, box);
  }

  double width_;
  double y_ = edge / 2;
  double indent_ = edge;
  std::string body_;
};

} // namespace

void validate(const FigureOptions& options) {
  if (options.width < 240 || options.width > 10000) {
    throw InputError(fmt::format("the width must be from 240 to 10000, not {}", options.width));
  }
  if (options.panel_height != 0 && (options.panel_height < 60 || options.panel_height > 10000)) {
    throw InputError(
        fmt::format("a panel's height must be from 60 to 10000, not {}", options.panel_height));
  }
}

std::string draw_figure(const Figure& figure, const FigureOptions& options) {
  Page page(options.width);
  page.add_title(options.title);
  page.add_panels(figure, options.panel_height);
  page.add_legend(figure.legend);
  return page.document(options.title, figure.description);
}

} // namespace ecspline::detail::plot
