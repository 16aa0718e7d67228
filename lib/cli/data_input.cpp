#include "cli/data_input.hpp"

#include <ecspline/table.hpp>

#include <iostream>

namespace ecspline::cli {

Option parametrize_option() {
  return {"--parametrize", "RULE",
          "The table has no x: space its points by chord, centripetal or uniform"};
}

std::optional<Parametrization> parametrization(const Arguments& arguments) {
  if (!arguments.has("--parametrize")) {
    return std::nullopt;
  }
  return arguments.enumerator<Parametrization>("--parametrize",
                                               {"chord", "centripetal", "uniform"});
}

Data load_data(const Arguments& arguments, std::string_view option) {
  const bool bare = parametrization(arguments).has_value();
  const std::string path = arguments.text(option);
  if (path == "-" && arguments.text("FILE") == "-") {
    throw usage_error(option, "standard input cannot hold both the space and the data");
  }
  // Bare points have two coordinates far more often than one with a decimal comma.
  const TableOptions options{.min_columns = bare ? 1U : 2U, .prefers_columns = true};
  TableReader table =
      path == "-" ? TableReader(std::cin, "<stdin>", options) : TableReader(path, options);
  return read_data(table, bare);
}

Data load_data_for(const Arguments& arguments, const Space& space, int digits) {
  Data data = load_data(arguments, "--data");
  const std::optional<Parametrization> rule = parametrization(arguments);
  return rule ? parametrized(data, *rule, space, digits) : std::move(data);
}

} // namespace ecspline::cli
