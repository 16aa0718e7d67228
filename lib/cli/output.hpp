#pragma once

#include "cli/command.hpp"

#include <sys/types.h>

#include <string>
#include <string_view>

namespace ecspline::cli {

/// -o FILE.
Option output_option(std::string help = "Write to FILE instead of standard output",
                     Presence presence = Presence::optional);

/// Whether the name given to -o ends in `extension`, such as ".svg", in either case.
bool output_ends_with(const Arguments& arguments, std::string_view extension);

/// Whether the result may take the place of FILE, as a new version of it.
enum class InPlace { refused, allowed };

/// Where the result goes. A regular file appears, or is replaced, only in finish(); devices and
/// pipes are written directly. Every failure throws InputError.
///
/// Create it before the long work, so that a bad path is reported at once, and one at a time.
class Output {
public:
  /// Standard output.
  Output() = default;
  /// The file given to -o, or else standard output. Throws if that is one of the inputs.
  explicit Output(const Arguments& arguments, InPlace in_place = InPlace::refused);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  /// Buffered, so small pieces are cheap.
  void write(std::string_view text);
  /// Writes the last piece and completes the file. Without this call the file is discarded.
  void finish(std::string_view text = {});

private:
  void open_temporary(const std::string& target, mode_t mode);
  void send(std::string_view bytes) const;
  [[noreturn]] void fail() const;

  std::string name_ = "standard output";
  int descriptor_ = 1;
  bool owns_descriptor_ = false;
  std::string buffer_;
  /// Both are empty unless a temporary file is waiting to be renamed.
  std::string temporary_;
  std::string target_;
};

} // namespace ecspline::cli
