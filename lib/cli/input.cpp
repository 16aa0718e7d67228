#include "cli/input.hpp"

#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace ecspline::cli {
namespace {

/// The library's limit on a file. Checked here too, so that an endless stream is refused.
constexpr std::size_t max_input_bytes = std::size_t{256} << 20;

std::string read_standard_input(const std::string& name) {
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (std::feof(stdin) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), stdin);
    if (std::ferror(stdin) != 0) {
      throw InputError("cannot read: " + std::generic_category().message(errno), {.file = name});
    }
    if (bytes.size() + count > max_input_bytes) {
      throw InputError("the input is larger than the limit of 256 MiB", {.file = name});
    }
    bytes.append(block.data(), count);
  }
  return bytes;
}

/// Such a file is valid, but an unclamped knot vector given as `knots` makes another curve.
template <class HasPoints>
void warn_of_knot_vector(const Space& space, const std::string& name, const HasPoints& has_points) {
  const std::size_t knots = space.interval_count() + 1;
  const std::size_t order = space.section_dimension();
  if (!space.closed() && order > 1 && knots == space.dimension() + order && has_points()) {
    report("warning",
           fmt::format("{}: {} knots, {} control points and sections of dimension {} fit a knot "
                       "vector, but `knots` is not read as one: if it is one, write `knot_vector`",
                       name, knots, space.dimension(), order));
  }
}

/// Applies every --set.
template <class Content>
void prepare(Content& content, const Arguments& arguments) {
  const std::string name = input_name(arguments);
  for (const std::string& assignment : arguments.all("--set")) {
    const auto [parameter, value] = split_pair("--set", assignment, '=', "NAME=VALUE");
    try {
      content.set(parameter, parse_exact("--set", value, content.parameter_names()));
    } catch (const InputError& error) {
      throw InputError(error.cause(), {.file = name, .key = "--set " + parameter});
    }
  }
  if constexpr (std::is_same_v<Content, Space>) {
    warn_of_knot_vector(content, name, [&] { return !content.definition().points.empty(); });
  } else {
    const auto has_points = [&] { return content.coordinate_count() > 0; };
    warn_of_knot_vector(content.space(Direction::u), name + ": u", has_points);
    warn_of_knot_vector(content.space(Direction::v), name + ": v", has_points);
  }
}

/// The space or surface in the file at `path`, or on standard input for "-".
template <class Content>
Content read_input(const std::string& path) {
  return path == "-" ? Content::from_text(read_standard_input("<stdin>"), "<stdin>")
                     : Content::from_file(path);
}

} // namespace

Option file_option(std::string_view kinds) {
  return {"FILE", "", fmt::format("The {} file, or - for standard input", kinds),
          Presence::required, true};
}

Option set_option() {
  return {"--set", "NAME=VALUE",
          "Give a parameter an exact value, such as -3.9 or pi/2; repeatable",
          Presence::repeatable};
}

Space load_space(const Arguments& arguments) {
  auto space = read_input<Space>(arguments.text("FILE"));
  prepare(space, arguments);
  return space;
}

Space load_other_space(const Arguments& arguments, std::string_view option) {
  const std::string path = arguments.text(option);
  if (path == "-" && arguments.text("FILE") == "-") {
    throw usage_error(option, "standard input cannot hold both files");
  }
  auto space = read_input<Space>(path);
  warn_of_knot_vector(space, path == "-" ? "<stdin>" : path,
                      [&] { return !space.definition().points.empty(); });
  return space;
}

Surface load_surface(const Arguments& arguments) {
  auto surface = read_input<Surface>(arguments.text("FILE"));
  prepare(surface, arguments);
  return surface;
}

std::variant<Space, Surface> load_space_or_surface(const Arguments& arguments) {
  const std::string name = input_name(arguments);
  auto content = arguments.text("FILE") == "-"
                     ? parse_space_or_surface(read_standard_input(name), name)
                     : read_space_or_surface(name);
  std::visit([&](auto& loaded) { prepare(loaded, arguments); }, content);
  return content;
}

void refuse_options(const Arguments& arguments, std::initializer_list<std::string_view> options,
                    std::string_view kind) {
  for (const std::string_view option : options) {
    if (arguments.has(option)) {
      throw usage_error(option, fmt::format("it does not apply to a {} file", kind));
    }
  }
}

std::string input_name(const Arguments& arguments) {
  const std::string file = arguments.text("FILE");
  return file == "-" ? "<stdin>" : file;
}

RegionAxis parse_axis(std::string_view option, std::string_view text) {
  constexpr std::string_view form = "NAME=LO:HI";
  const auto [name, values] = split_pair(option, text, '=', form);
  const auto [from, to] = split_pair(option, values, ':', form);
  return {name, parse_exact(option, from), parse_exact(option, to)};
}

} // namespace ecspline::cli
