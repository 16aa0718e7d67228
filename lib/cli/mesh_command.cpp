#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/points.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/surface.hpp>

namespace ecspline::cli {
namespace {

bool wants_obj(const Arguments& arguments) {
  const bool named_obj = output_ends_with(arguments, ".obj");
  const bool named = named_obj || output_ends_with(arguments, ".vtu");
  if (!arguments.has("--format")) {
    if (!named) {
      throw usage_error("--output", "name the file OUT.obj or OUT.vtu, or give --format");
    }
    return named_obj;
  }
  const bool obj = arguments.choice("--format", {"obj", "vtu"}) == "obj";
  if (named && obj != named_obj) {
    throw usage_error("--format", "it contradicts the name of the output file");
  }
  return obj;
}

ExitCode run_mesh(const Arguments& arguments) {
  const auto [samples_u, samples_v] = sample_counts(arguments);
  const CheckOptions checking = check_options(arguments);
  const Surface surface = load_surface(arguments);
  const bool obj = wants_obj(arguments);
  Output output(arguments, obj ? Format::obj : Format::vtu);
  const SurfaceCheck result = check(surface, checking);
  const Mesh mesh = approx_mesh(surface, {.samples_u = samples_u,
                                          .samples_v = samples_v,
                                          .weld = arguments.has("--weld"),
                                          .monitor = terminal_monitor()});
  output.finish(obj ? to_obj(mesh) : to_vtu(mesh));
  return warn_unless_suitable(result, "the space");
}

} // namespace

Command mesh_command() {
  return {
      .name = "mesh",
      .summary = "Write a surface as triangles with normals, in OBJ or VTU",
      .options = {file_option("surface"),
                  {"--samples", "N[,M]",
                   "At least N grid lines in u and M in v, ends included (default about 65)"},
                  {"--weld", "", "Give both sides of a crease one vertex, with their mean normal"},
                  {"--format", "obj|vtu", "The format, if the name of the output has none"},
                  set_option(),
                  max_bits_option(),
                  effort_option(),
                  output_option("Write to FILE, named OUT.obj or OUT.vtu")},
      .example = "ecspline mesh torus.toml --samples 97,49 -o torus.obj",
      .run = run_mesh};
}

} // namespace ecspline::cli
