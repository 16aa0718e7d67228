#include "output/file_attributes.hpp"

#include <unistd.h>

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <string_view>
#include <tuple>

namespace ecspline::output {
namespace {

#ifdef __linux__
/// Linux keeps an ACL in an extended attribute.
void copy_extended_attributes(const std::string& path, int successor) {
  // A new file inherits the folder's default ACL, which the old one need not have.
  fremovexattr(successor, "system.posix_acl_access");
  std::string names(XATTR_LIST_MAX, '\0');
  names.resize(std::max<ssize_t>(0, listxattr(path.c_str(), names.data(), names.size())));
  std::string value(XATTR_SIZE_MAX, '\0');
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const char* const name = &names[at];
    // Capabilities and signatures vouch for the old contents.
    if (std::string_view(name).starts_with("security.") &&
        std::string_view(name) != "security.selinux") {
      continue;
    }
    if (const ssize_t size = getxattr(path.c_str(), name, value.data(), value.size()); size >= 0) {
      fsetxattr(successor, name, value.data(), static_cast<std::size_t>(size), 0);
    }
  }
}
#else
void copy_extended_attributes(const std::string& /*path*/, int /*successor*/) {}
#endif

} // namespace

void copy_attributes(const std::string& path, const struct stat& original, int successor) {
  // A member of the group may set it without being allowed to give the file away. The owner comes
  // last, because the other steps need to own the file.
  std::ignore = fchown(successor, static_cast<uid_t>(-1), original.st_gid);
  copy_extended_attributes(path, successor);
  fchmod(successor, original.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  std::ignore = fchown(successor, original.st_uid, static_cast<gid_t>(-1));
}

} // namespace ecspline::output
