#include "space/section_length.hpp"

#include "expression/names.hpp"
#include "expression/normal_form.hpp"
#include "expression/parser.hpp"
#include "space/draft.hpp"

#include <map>

namespace ecspline::detail {
namespace {

bool names_length(const Section& section) {
  bool found = false;
  for (const Expression& generator : section.generators) {
    for_each_parameter(generator, [&](const std::string& name) { found |= name == length_name; });
  }
  return found;
}

Section with_length(const Section& section, const Expression& length) {
  const auto put_in = [&](const Expression& generator) {
    return at_place([&] { return section.place; },
                    [&] { return with_parameter(generator, length_name, length); });
  };
  return {each_mapped(section.generators, put_in), section.place, section.generators};
}

} // namespace

void put_in_lengths(Description& space) {
  const std::vector<bool> varies = each_mapped(space.sections, names_length);
  if (is_among(length_name, &space.parameter_names) || std::ranges::count(varies, true) == 0) {
    return;
  }
  const std::vector<Section> given = std::exchange(space.sections, {});
  std::map<std::pair<std::uint32_t, std::string>, std::uint32_t> positions;
  for (std::size_t interval = 0; interval < space.interval_count(); ++interval) {
    std::uint32_t& section = space.section_of[interval];
    const Expression length =
        varies[section] ? simplified_difference(space.knots[interval + 1], space.knots[interval])
                        : Expression();
    const auto [entry, is_new] = positions.try_emplace(
        {section, to_text(length)}, static_cast<std::uint32_t>(space.sections.size()));
    if (is_new) {
      space.sections.push_back(varies[section] ? with_length(given[section], length)
                                               : given[section]);
    }
    section = entry->second;
  }
}

} // namespace ecspline::detail
