#include "cli/output.hpp"

#include "cli/file_attributes.hpp"
#include "cli/interrupt.hpp"
#include "cli/terminal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <optional>
#include <system_error>

namespace ecspline::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_size = 1 << 16;
constexpr int max_link_depth = 40;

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

Option output_option(std::string help, Presence presence) {
  return {"-o,--output", "FILE", std::move(help), presence};
}

bool output_ends_with(const Arguments& arguments, std::string_view extension) {
  const std::string name = arguments.text("--output");
  return name.size() >= extension.size() &&
         strcasecmp(&name[name.size() - extension.size()], std::string(extension).c_str()) == 0;
}

Output::Output(const Arguments& arguments, InPlace in_place) {
  const std::string path = arguments.text("--output", "-");
  struct stat existing {};
  if (path == "-") {
    if (fstat(STDOUT_FILENO, &existing) == 0) {
      require_not_input(existing, name_, arguments.inputs());
    }
    return;
  }
  if (path.empty()) {
    throw usage_error("--output", "the file name is empty");
  }
  name_ = path;

  const bool exists = stat(path.c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) {
    fail();
  }
  const bool is_standard_output = exists && is_open_as(existing, STDOUT_FILENO);
  const std::optional<fs::path> target = final_target(path);
  // Only a rename replaces a file. Writing to a descriptor would add to the input.
  std::vector<std::string> kept = arguments.inputs();
  if (in_place == InPlace::allowed && !is_standard_output && target) {
    std::erase(kept, arguments.text("FILE"));
  }
  if (exists) {
    require_not_input(existing, name_, kept);
  }
  if (is_standard_output) {
    return;
  }

  if (!target || (exists && !S_ISREG(existing.st_mode))) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) {
      fail();
    }
    owns_descriptor_ = true;
    return;
  }

  // A rename would replace even a read-only file.
  if (exists && access(path.c_str(), W_OK) != 0) {
    fail();
  }
  // Nobody else may open the successor of a private file before it has that file's permissions.
  open_temporary(*target, exists ? 0600 : 0666);
  if (exists) {
    copy_attributes(path, existing, descriptor_);
  }
}

void Output::open_temporary(const std::string& target, mode_t mode) {
  target_ = target;
  // Beside the target, because a rename is atomic only within one file system.
  for (int attempt = 0; !owns_descriptor_; ++attempt) {
    temporary_ =
        fs::path(target).replace_filename(fmt::format(".ecspline-{}-{}.tmp", getpid(), attempt));
    set_unfinished_file(temporary_.c_str());
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    owns_descriptor_ = descriptor_ >= 0;
    if (!owns_descriptor_) {
      set_unfinished_file(nullptr);
      if (errno != EEXIST) {
        fail();
      }
    }
  }
}

Output::~Output() {
  if (owns_descriptor_) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
    set_unfinished_file(nullptr);
  }
}

void Output::write(std::string_view text) {
  if (buffer_.size() + text.size() < buffer_size) {
    buffer_ += text;
    return;
  }
  send(buffer_);
  buffer_.clear();
  send(text);
}

void Output::finish(std::string_view text) {
  send(buffer_);
  buffer_.clear();
  send(text);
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
    set_unfinished_file(nullptr);
    temporary_.clear();
  }
}

void Output::send(std::string_view bytes) const {
  clear_progress();
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void Output::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw InputError("cannot write: " + cause, {.file = name_});
}

} // namespace ecspline::cli
