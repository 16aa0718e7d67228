#pragma once

#include <fmt/format.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <vector>

namespace ecspline::bench {

inline void require(bool holds, const char* what) {
  if (!holds) {
    throw std::runtime_error(std::string("the benchmark expects ") + what);
  }
}

/// A file that is removed at the end of the scope.
struct ScratchFile {
  explicit ScratchFile(const std::string& name)
      : path(std::filesystem::temp_directory_path() /
             fmt::format("ecspline-{}-{}", getpid(), name)) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { std::filesystem::remove(path); }

  std::string path;
};

struct Usage {
  double cpu_seconds = 0;
  double megabytes = 0;
  std::string first_line{};
};

/// Runs a program as a whole process, with its output in a file.
inline Usage run_command(const std::string& program, std::vector<std::string> arguments) {
  const ScratchFile output("output");
  const ScratchFile kilobytes("memory");
  // A child's peak memory starts at that of its parent, so a small program stands between the two.
  arguments.insert(arguments.begin(), {"time", "--format=%M", "--output", kilobytes.path, program});
  std::vector<char*> pointers(arguments.size() + 1, nullptr);
  std::ranges::transform(arguments, pointers.begin(),
                         [](std::string& text) { return text.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.path.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  pid_t child = 0;
  int status = 0;
  rusage usage{};
  const bool ran =
      posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ) == 0 &&
      wait4(child, &status, 0, &usage) == child;
  posix_spawn_file_actions_destroy(&actions);
  require(ran && status == 0, "GNU time on PATH, and the command to succeed");
  const auto seconds = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  double peak = 0;
  std::ifstream(kilobytes.path) >> peak;
  require(peak > 0, "the peak memory from GNU time");
  Usage result{seconds(usage.ru_utime) + seconds(usage.ru_stime), peak / 1024};
  std::ifstream written(output.path);
  std::getline(written, result.first_line);
  return result;
}

} // namespace ecspline::bench
