// What -o does to a file that exists.
#include "support/files.hpp"
#include "support/process.hpp"

#include <boost/test/unit_test.hpp>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>
#endif

#include <array>
#include <filesystem>

namespace ecspline::test {
namespace {

struct SpaceInFolder {
  /// Runs a line of shell in the folder, where `ecspline` is the built command.
  [[nodiscard]] Run shell(const std::string& line) const {
    return run_program({"sh", "-c", "ecspline() { \"$0\" \"$@\"; }; cd \"$1\" && " + line,
                        cli_path(), folder.path()});
  }

  void expect_refused(const std::string& line) const {
    BOOST_TEST_CONTEXT(line) {
      const std::vector<std::string> before = folder.names();
      const Run run = shell(line);
      BOOST_TEST(run.exit_code == 2);
      BOOST_TEST(run.err.find("the same file as") != std::string::npos, run.err);
      BOOST_TEST(read_file(path) == text);
      BOOST_TEST(folder.names() == before);
    }
  }

  /// Rewrites the space, which must then be another file under the same name.
  void replace() const {
    const ino_t before = status().st_ino;
    BOOST_TEST_REQUIRE(shell("ecspline insert c.toml --at 1/2 -o c.toml").exit_code == 0);
    BOOST_TEST(status().st_ino != before);
  }

  [[nodiscard]] struct stat status() const {
    struct stat result {};
    BOOST_TEST_REQUIRE(stat(path.c_str(), &result) == 0);
    return result;
  }

  TempDir folder;
  std::string text = read_file(example_path("beta-spline.toml"));
  std::string path = folder.write("c.toml", text);
};

boost::test_tools::assertion_result may_give_files_away(boost::unit_test::test_unit_id) {
  const TempDir folder;
  return chown(folder.write("probe", "").c_str(), 1234, 5678) == 0;
}

#ifdef __linux__
constexpr const char* access_acl = "system.posix_acl_access";

/// Lets user 1234 read and write, and the file's group only read.
bool set_acl(const std::string& path, const char* name) {
  constexpr auto nobody = static_cast<__u32>(ACL_UNDEFINED_ID);
  const struct {
    posix_acl_xattr_header header{POSIX_ACL_XATTR_VERSION};
    std::array<posix_acl_xattr_entry, 5> entries{{{ACL_USER_OBJ, 6, nobody},
                                                  {ACL_USER, 6, 1234},
                                                  {ACL_GROUP_OBJ, 4, nobody},
                                                  {ACL_MASK, 6, nobody},
                                                  {ACL_OTHER, 0, nobody}}};
  } acl;
  return setxattr(path.c_str(), name, &acl, sizeof acl, 0) == 0;
}

std::string acl_of(const std::string& path) {
  std::string bytes(256, '\0');
  bytes.resize(
      std::max<ssize_t>(0, getxattr(path.c_str(), access_acl, bytes.data(), bytes.size())));
  return bytes;
}

boost::test_tools::assertion_result has_acls(boost::unit_test::test_unit_id) {
  const TempDir folder;
  return set_acl(folder.write("probe", ""), access_acl);
}
#endif

} // namespace

BOOST_FIXTURE_TEST_SUITE(overwriting, SpaceInFolder)

BOOST_AUTO_TEST_CASE(a_file_named_as_another_format_is_left_alone) {
  const std::string table = folder.write("data.txt", "0 1\n1 2\n");
  const std::string interpolate = "interpolate --degree 1 " + table;
  for (const auto& [command, wrong, right] : std::vector<std::array<std::string, 3>>{
           {"check c.toml", "a.json", "a.txt"},
           {"check c.toml --json", "b.csv", "b.JSON"},
           {"eval c.toml --at 1", "c.XLSX", "c.csv"},
           {"sweep c.toml --bits 24", "d.pdf", "d.svg"},
           {"insert c.toml --at 1/2", "e.dxf", "e.toml"},
           {"matrix c.toml --what extraction", "f.npy", "f.mtx"},
           {"fit c.toml --function 1 --digits 1", "g.step", "g.pdf.old"},
           {interpolate, "h.csv", "h"},
           {interpolate + " --json", "i.toml", "i.json"},
           {"mesh --samples 2 --format obj " + example_path("torus.toml"), "j.stl", "j.dat"}}) {
    const std::string line = "ecspline " + command + " -o ";
    BOOST_TEST_CONTEXT(command) {
      const std::string older = folder.write(wrong, "older");
      const Run refused = shell(line + wrong);
      BOOST_TEST(refused.exit_code == 2);
      BOOST_TEST(refused.err.find("but the file would hold") != std::string::npos, refused.err);
      BOOST_TEST(read_file(older) == "older");
      const Run written = shell(line + right);
      BOOST_TEST(written.exit_code == 0, written.err);
      BOOST_TEST(!read_file(folder.path(right)).empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(no_command_writes_over_its_input) {
  for (const std::string command :
       {"check", "range --param b2", "region --x b1=1:2 --y b2=0:1 --grid 2", "sweep",
        "eval --at 1", "plot", "explore --param b2"}) {
    expect_refused("ecspline " + command + " c.toml -o c.toml");
  }
}

BOOST_AUTO_TEST_CASE(an_input_is_known_under_any_name) {
  std::filesystem::create_symlink("c.toml", folder.path("soft"));
  std::filesystem::create_hard_link(path, folder.path("hard"));
  std::filesystem::create_directory_symlink(".", folder.path("here"));
  for (const std::string rest :
       {"c.toml -o ./c.toml", "c.toml -o \"$PWD//c.toml\"", "c.toml -o soft", "soft -o c.toml",
        "c.toml -o hard", "c.toml -o here/here/soft", "- -o c.toml < c.toml",
        "/dev/stdin -o c.toml < hard", "c.toml >> c.toml", "c.toml -o /dev/stdout >> c.toml",
        "c.toml -o /dev/fd/3 3>> c.toml", "- < c.toml >> c.toml"}) {
    expect_refused("ecspline check " + rest);
  }
  BOOST_TEST(shell("cp c.toml copy && ecspline check c.toml -o copy").exit_code == 0);
  BOOST_TEST(read_file(folder.path("copy")).starts_with("suitable"));
}

BOOST_AUTO_TEST_CASE(insert_replaces_its_input_but_does_not_add_to_it) {
  for (const std::string rest : {">> c.toml", "-o c.toml >> c.toml", "-o /dev/fd/3 3>> c.toml"}) {
    expect_refused("ecspline insert c.toml --at 1/2 " + rest);
  }
  const std::string refined = shell("ecspline insert c.toml --at 1/2").out;
  replace();
  BOOST_TEST(read_file(path) == refined);
}

BOOST_AUTO_TEST_CASE(owner_and_group_are_kept,
                     *boost::unit_test::precondition(may_give_files_away)) {
  BOOST_TEST_REQUIRE(chown(path.c_str(), 1234, 5678) == 0);
  BOOST_TEST_REQUIRE(chmod(path.c_str(), 0640) == 0);
  replace();
  BOOST_TEST(status().st_uid == 1234U);
  BOOST_TEST(status().st_gid == 5678U);
  BOOST_TEST((status().st_mode & 0777U) == 0640U);
}

#ifdef __linux__
BOOST_AUTO_TEST_CASE(an_acl_is_kept, *boost::unit_test::precondition(has_acls)) {
  BOOST_TEST_REQUIRE(set_acl(path, access_acl));
  const std::string acl = acl_of(path);
  BOOST_TEST_REQUIRE(!acl.empty());
  replace();
  BOOST_TEST((acl_of(path) == acl));
}

BOOST_AUTO_TEST_CASE(the_folders_acl_is_not_gained, *boost::unit_test::precondition(has_acls)) {
  BOOST_TEST_REQUIRE(set_acl(folder.path(), "system.posix_acl_default"));
  replace();
  BOOST_TEST(acl_of(path).empty());
}
#endif

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
