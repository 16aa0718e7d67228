#include "criterion/remedy.hpp"

#include "expression/constant.hpp"
#include "spline/window.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <span>

namespace ecspline::detail {
namespace {

/// A section that names the length `h` shrinks with its interval, and so stays as it is.
bool scales_with_length(const Description& description, std::size_t interval) {
  return !description.sections[description.section_of[interval]].with_length_name.empty();
}

std::string section_remedy(const Description& description, const Finding& failure) {
  if (failure.kind == Finding::Kind::wronskian_at_end) {
    return "change the generators of this interval, or try `quasi = true`";
  }
  return scales_with_length(description, failure.interval)
             ? "change the generators of this interval"
             : "shorten this interval, or change its generators";
}

/// Such as "x = 1, 2 and 4", or the first and the last of many.
std::string knots_text(const Instance& instance, const std::vector<std::size_t>& knots) {
  const auto place = [&](std::size_t knot) { return brief_text(instance.knot(knot)); };
  constexpr std::size_t most_listed = 4;
  if (knots.size() > most_listed) {
    return fmt::format("the knots from x = {} {}to x = {}", place(knots.front()),
                       knots.front() > knots.back() ? "across the seam " : "", place(knots.back()));
  }
  std::string text = "x = ";
  for (std::size_t k = 0; k < knots.size(); ++k) {
    text += (k == 0 ? "" : k + 1 < knots.size() ? ", " : " and ") + place(knots[k]);
  }
  return text;
}

/// The parameters in the rows that the matrices of `knots` use; nothing if they have no matrix.
std::optional<std::set<std::string>> matrix_parameters(const Description& description,
                                                       const std::vector<std::size_t>& knots) {
  std::optional<std::set<std::string>> names;
  for (const std::size_t knot : knots) {
    if (const auto matrix = description.connection_of[knot]; matrix != Description::identity) {
      std::set<std::string>& found = names ? *names : names.emplace();
      const std::span rows(description.connections[static_cast<std::size_t>(matrix)].rows);
      for (const auto& row :
           rows.first(std::min<std::size_t>(rows.size(), description.ties[knot]))) {
        for (const Expression& entry : row) {
          for_each_parameter(entry, [&](const std::string& name) { found.insert(name); });
        }
      }
    }
  }
  return names;
}

// The failure belongs to the window that holds the functions of its interval, which need not be
// the two knots next to it. That window is suitable once its knots have smoothness 1, or once it
// has no matrices and its sections are close to polynomials, as they are on short intervals.
std::string joint_remedy(const Instance& instance, std::size_t interval) {
  const Description& description = instance.description();
  const DerivedSpace derived(instance);
  const Window window = window_around(derived, interval, interval + 1);
  std::vector<std::size_t> knots;
  bool can_shorten = true;
  for (std::size_t k = 0; k < std::min(window.size(), description.interval_count() + 1); ++k) {
    const std::size_t here = interval_at(description, window, k);
    if (k > 0 && derived.ties(here) > 1) {
      knots.push_back(here);
    }
    can_shorten = can_shorten && !scales_with_length(description, here) &&
                  !instance.patches()[instance.patch_of(here)].form->degenerates();
  }
  if (knots.empty()) {
    return "change the sections around it";
  }
  const std::string lower = "lower the smoothness at " + knots_text(instance, knots);
  const auto names = matrix_parameters(description, knots);
  if (!names) {
    return lower + (can_shorten ? ", or shorten the intervals there" : ", or change the sections");
  }
  return fmt::format("{}, or change the connection {} there{}", lower,
                     knots.size() == 1 ? "matrix" : "matrices",
                     names->empty() ? ""
                                    : fmt::format(" (parameter{} {})", names->size() > 1 ? "s" : "",
                                                  fmt::join(*names, ", ")));
}

} // namespace

std::string remedy(const Instance& instance, const Finding& failure) {
  const std::string left = brief_text(instance.knot(failure.interval));
  const std::string where = failure.kind == Finding::Kind::jump
                                ? "at x = " + left
                                : fmt::format("between x = {} and x = {}", left,
                                              brief_text(instance.knot(failure.interval + 1)));
  return fmt::format("It fails {}: {}.", where,
                     failure.kind >= Finding::Kind::too_long
                         ? section_remedy(instance.description(), failure)
                         : joint_remedy(instance, failure.interval));
}

} // namespace ecspline::detail
