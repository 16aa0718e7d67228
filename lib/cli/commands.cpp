#include "cli/command.hpp"

namespace ecspline::cli {

Command check_command();
Command conditions_command();
Command formulas_command();
Command range_command();
Command critical_length_command();
Command region_command();
Command eval_command();
Command insert_command();
Command fit_command();
Command interpolate_command();
Command matrix_command();
Command plot_command();
Command mesh_command();
Command explore_command();
Command sweep_command();

std::vector<Command> commands() {
  return {check_command(),       conditions_command(),      formulas_command(),
          range_command(),       critical_length_command(), region_command(),
          eval_command(),        insert_command(),          fit_command(),
          interpolate_command(), matrix_command(),          plot_command(),
          mesh_command(),        explore_command(),         sweep_command()};
}

} // namespace ecspline::cli
