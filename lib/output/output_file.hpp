#pragma once

#include <ecspline/error.hpp>

#include <sys/stat.h>

#include <string>
#include <string_view>

namespace ecspline::output {

/// The system refused to write a file.
class WriteError : public InputError {
public:
  WriteError(int code, const std::string& file);

  /// The value of errno.
  [[nodiscard]] int code() const { return code_; }

private:
  int code_;
};

/// Whether `path` is, or leads to, an alias of an open descriptor, such as /dev/fd/3. Writing to
/// one adds to its file, and does not replace it.
bool names_descriptor(const std::string& path);

/// A regular file appears, or is replaced, only in finish(). Devices and pipes are written
/// directly. Every failure throws WriteError.
class OutputFile {
public:
  /// Is told the name of the unfinished file before that exists, and nullptr once it is gone.
  using Watcher = void (*)(const char* path);

  explicit OutputFile(
      std::string path, Watcher watcher = [](const char*) {});
  /// Borrows a descriptor. `name` stands for it in messages.
  OutputFile(int descriptor, std::string name) : name_(std::move(name)), descriptor_(descriptor) {}
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes) const;
  /// Without this call the file is discarded.
  void finish();

private:
  void open_temporary(mode_t mode);
  [[noreturn]] void fail() const;

  std::string name_;
  int descriptor_ = -1;
  bool owns_descriptor_ = false;
  Watcher watcher_ = nullptr;
  /// Empty unless a temporary file is waiting to be renamed to `target_`.
  std::string temporary_;
  std::string target_;
};

} // namespace ecspline::output
