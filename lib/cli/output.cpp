#include "cli/output.hpp"

#include "cli/interrupt.hpp"
#include "cli/terminal.hpp"

#include <sys/stat.h>
#include <unistd.h>

namespace ecspline::cli {
namespace {

constexpr std::size_t buffer_size = 1 << 16;
constexpr const char* standard_output = "standard output";

bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool is_open_as(const struct stat& file, int descriptor) {
  struct stat stream {};
  return fstat(descriptor, &stream) == 0 && same_file(stream, file);
}

/// Compares the files and not their names, so that no link or other spelling gets past. One
/// terminal or socket may well be both input and output.
void require_not_input(const struct stat& output, const std::string& name,
                       const std::vector<std::string>& inputs) {
  if (!S_ISREG(output.st_mode)) {
    return;
  }
  for (const std::string& path : inputs) {
    struct stat input {};
    if (path == "-" ? is_open_as(output, STDIN_FILENO)
                    : stat(path.c_str(), &input) == 0 && same_file(input, output)) {
      throw InputError("cannot write: this is the same file as " +
                           (path == "-" ? "standard input" : "the input " + path),
                       {.file = name});
    }
  }
}

output::OutputFile open_output(const Arguments& arguments, Format format, InPlace in_place,
                               const char* option) {
  const std::string path = arguments.text(option, "-");
  struct stat existing {};
  if (path == "-") {
    if (fstat(STDOUT_FILENO, &existing) == 0) {
      require_not_input(existing, standard_output, arguments.inputs());
    }
    return {STDOUT_FILENO, standard_output};
  }
  if (path.empty()) {
    throw usage_error(option, "the file name is empty");
  }
  const bool exists = stat(path.c_str(), &existing) == 0;
  const bool is_standard_output = exists && is_open_as(existing, STDOUT_FILENO);
  // Only a rename replaces a file. Writing to a descriptor would add to the input.
  std::vector<std::string> kept = arguments.inputs();
  if (in_place == InPlace::allowed && !is_standard_output && !output::names_descriptor(path)) {
    std::erase(kept, arguments.text("FILE"));
  }
  if (exists) {
    require_not_input(existing, path, kept);
  }
  output::require_fitting_name(path, arguments.has("--json") ? Format::json : format);
  return is_standard_output ? output::OutputFile(STDOUT_FILENO, path)
                            : output::OutputFile(path, set_unfinished_file);
}

} // namespace

Option output_option(std::string help, Presence presence) {
  return {"-o,--output", "FILE", std::move(help), presence};
}

bool output_ends_with(const Arguments& arguments, std::string_view ending) {
  return output::ending_of(arguments.text("--output")) == ending;
}

Output::Output() : file_(STDOUT_FILENO, standard_output) {}

Output::Output(const Arguments& arguments, Format format, InPlace in_place, const char* option)
    : file_(open_output(arguments, format, in_place, option)) {}

void Output::write(std::string_view text) {
  if (buffer_.size() + text.size() < buffer_size) {
    buffer_ += text;
  } else {
    send(text);
  }
}

void Output::finish(std::string_view text) {
  send(text);
  file_.finish();
}

void Output::send(std::string_view text) {
  clear_progress();
  file_.write(buffer_);
  buffer_.clear();
  file_.write(text);
}

} // namespace ecspline::cli
