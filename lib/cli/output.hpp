#pragma once

#include "cli/command.hpp"
#include "output/file_format.hpp"
#include "output/output_file.hpp"

#include <string>
#include <string_view>

namespace ecspline::cli {

using output::Format;

/// -o FILE.
Option output_option(std::string help = "Write to FILE instead of standard output",
                     Presence presence = Presence::optional);

/// Whether the name given to -o ends in `ending`, such as ".svg", in either case.
bool output_ends_with(const Arguments& arguments, std::string_view ending);

/// Whether the result may take the place of FILE, as a new version of it.
enum class InPlace { refused, allowed };

/// Where the result goes: see OutputFile. Every failure throws InputError.
///
/// Create it before the long work, so that a bad path is reported at once, and one at a time.
class Output {
public:
  /// Standard output.
  Output();
  /// The file given to `option`, or else standard output. Throws if that is one of the inputs, or
  /// is named as another format than `format`, whose place JSON takes with --json.
  Output(const Arguments& arguments, Format format, InPlace in_place = InPlace::refused,
         const char* option = "--output");

  /// Buffered, so small pieces are cheap.
  void write(std::string_view text);
  /// Writes the last piece and completes the file. Without this call the file is discarded.
  void finish(std::string_view text = {});

private:
  /// The buffer, and then `text`.
  void send(std::string_view text);

  output::OutputFile file_;
  std::string buffer_;
};

} // namespace ecspline::cli
