#pragma once

#include <sys/stat.h>

#include <string>

namespace ecspline::output {

/// Gives the open file `successor` the mode, owner, group and ACL of the file at `path`, whose
/// status is `original`. What the process or the file system may not set is left as it is.
void copy_attributes(const std::string& path, const struct stat& original, int successor);

} // namespace ecspline::output
