#include "cli/command.hpp"

namespace ecspline::cli {

Command check_command();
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
  std::vector<Command> all;
  all.push_back(check_command());
  all.push_back(range_command());
  all.push_back(critical_length_command());
  all.push_back(region_command());
  all.push_back(eval_command());
  all.push_back(insert_command());
  all.push_back(fit_command());
  all.push_back(interpolate_command());
  all.push_back(matrix_command());
  all.push_back(plot_command());
  all.push_back(mesh_command());
  all.push_back(explore_command());
  all.push_back(sweep_command());
  return all;
}

} // namespace ecspline::cli
