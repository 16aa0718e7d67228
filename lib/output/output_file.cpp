#include "output/output_file.hpp"

#include "output/file_attributes.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <optional>
#include <system_error>

namespace ecspline::output {
namespace {

namespace fs = std::filesystem;

constexpr int max_link_depth = 40;

/// Follows symbolic links, dangling ones too, so that the rename replaces the file and not the
/// link. Empty for an alias of an open descriptor, such as /dev/fd/3, which cannot be renamed over.
std::optional<fs::path> final_target(fs::path path) {
  for (int depth = 0; depth < max_link_depth; ++depth) {
    std::error_code error;
    const std::string folder = fs::canonical(path.parent_path(), error);
    if (folder == "/dev/fd" || folder.starts_with("/proc/")) {
      return std::nullopt;
    }
    const fs::path link = fs::read_symlink(path, error);
    if (error) {
      break;
    }
    path = path.parent_path() / link;
  }
  return path;
}

} // namespace

WriteError::WriteError(int code, const std::string& file)
    : InputError("cannot write: " + std::generic_category().message(code), {.file = file}),
      code_(code) {}

bool names_descriptor(const std::string& path) {
  return !final_target(path);
}

OutputFile::OutputFile(std::string path, Watcher watcher)
    : name_(std::move(path)), watcher_(watcher) {
  struct stat existing {};
  const bool exists = stat(name_.c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) {
    fail();
  }
  const std::optional<fs::path> target = final_target(name_);
  if (!target || (exists && !S_ISREG(existing.st_mode))) {
    descriptor_ = open(name_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) {
      fail();
    }
    owns_descriptor_ = true;
    return;
  }

  // A rename would replace even a read-only file.
  if (exists && access(name_.c_str(), W_OK) != 0) {
    fail();
  }
  target_ = *target;
  // Nobody else may open the successor of a private file before it has that file's permissions.
  open_temporary(exists ? 0600 : 0666);
  if (exists) {
    copy_attributes(name_, existing, descriptor_);
  }
}

void OutputFile::open_temporary(mode_t mode) {
  // Beside the target, because a rename is atomic only within one file system.
  for (int attempt = 0; !owns_descriptor_; ++attempt) {
    temporary_ = fs::path(target_).replace_filename(".ecspline-" + std::to_string(getpid()) + '-' +
                                                    std::to_string(attempt) + ".tmp");
    watcher_(temporary_.c_str());
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    owns_descriptor_ = descriptor_ >= 0;
    if (!owns_descriptor_) {
      watcher_(nullptr);
      if (errno != EEXIST) {
        fail();
      }
    }
  }
}

OutputFile::~OutputFile() {
  if (owns_descriptor_) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
    watcher_(nullptr);
  }
}

void OutputFile::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void OutputFile::finish() {
  if (owns_descriptor_) {
    owns_descriptor_ = false;
    // A network file system may report a full disk as late as this.
    if (close(descriptor_) != 0) {
      fail();
    }
  }
  if (!temporary_.empty()) {
    if (rename(temporary_.c_str(), target_.c_str()) != 0) {
      fail();
    }
    watcher_(nullptr);
    temporary_.clear();
  }
}

void OutputFile::fail() const {
  throw WriteError(errno, name_);
}

} // namespace ecspline::output
