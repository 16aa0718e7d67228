#pragma once

#include <ecspline/basis.hpp>
#include <ecspline/check.hpp>
#include <ecspline/curve.hpp>
#include <ecspline/evaluator.hpp>

#include <array>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace ecspline {

namespace detail {
class SurfaceState;
} // namespace detail

enum class Direction { u, v };

/// Control points: [i][j] holds the coordinates for function i in u and function j in v.
using ExactGrid = std::vector<ExactRows>;

/// The members are those of EvaluationOptions, for each direction.
struct SurfaceOptions {
  int derivative_u = 0;
  int derivative_v = 0;
  Side side_u = Side::automatic;
  Side side_v = Side::automatic;
  int digits = 15;
  Monitor monitor{};
};

/// The tensor product of two spaces that share their parameters, with control points or without.
/// Cheap to copy. It keeps what it has solved, and threads may share a const Surface.
///
/// As with a Space, faults that depend on the values of the parameters are thrown by the call that
/// uses it.
class Surface {
public:
  /// It has the parameters of both spaces, and ignores their curves. Throws InputError if they
  /// give one parameter two values, or if there are points, but not one for each pair of functions.
  Surface(const Space& u, const Space& v, const ExactGrid& points = {});

  [[nodiscard]] static Surface from_file(const std::filesystem::path& path);
  /// Reads the bytes of a surface file. `name` stands for the file in error messages.
  [[nodiscard]] static Surface from_text(std::string_view text, const std::string& name = {});
  /// Either of the two, for a file so large that the caller may want to stop.
  [[nodiscard]] static Surface read(const std::filesystem::path& path, const ReadOptions& options);
  /// A surface file that reads back as this surface, with the current values of the parameters.
  [[nodiscard]] std::string to_text() const;

  /// Changes a parameter in both spaces and in the points. Throws InputError for an unknown name.
  void set(std::string_view name, const Exact& value);
  [[nodiscard]] Exact parameter(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> parameter_names() const;

  /// It has all the parameters of the surface.
  [[nodiscard]] Space space(Direction direction) const;
  /// The basis of that space, which shares its work with the surface.
  [[nodiscard]] Basis basis(Direction direction) const;

  /// With the values of the parameters put in. Empty without control points.
  [[nodiscard]] ExactGrid points() const;
  /// 0 without control points.
  [[nodiscard]] std::size_t coordinate_count() const;
  /// The same spaces with other control points, or with none.
  [[nodiscard]] Surface with_points(const ExactGrid& points) const;

  /// The point at (u, v), or a partial derivative, certified as the values of a Basis are. Throws
  /// InputError without control points.
  [[nodiscard]] std::vector<Enclosure> at(const Exact& u, const Exact& v,
                                          const SurfaceOptions& options = {}) const;

private:
  friend class detail::SurfaceState;
  explicit Surface(std::shared_ptr<const detail::SurfaceState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::SurfaceState> state_;
};

/// Reads a file of either kind. A surface file is one with [u], [v] or [surface].
[[nodiscard]] std::variant<Space, Surface> read_space_or_surface(const std::filesystem::path& path);
[[nodiscard]] std::variant<Space, Surface> parse_space_or_surface(std::string_view text,
                                                                  const std::string& name = {});

struct SurfaceCheck {
  /// Suitable if both spaces are, and not suitable if one is not.
  Verdict verdict = Verdict::undecided;
  CheckResult u{};
  CheckResult v{};
};

/// Checks the space of each direction; see check() for a Space.
[[nodiscard]] SurfaceCheck check(const Surface& surface, const CheckOptions& options = {});

/// The same surface with more knots in one direction; see insert_knots() for a Space. The error of
/// a new coordinate is relative to the whole lines of the net that it comes from.
[[nodiscard]] Surface insert_knots(const Surface& surface, Direction direction,
                                   const std::vector<Exact>& places,
                                   const InsertionOptions& options = {});

struct SurfaceApproxOptions {
  int derivative_u = 0;
  int derivative_v = 0;
  Side side_u = Side::automatic;
  Side side_v = Side::automatic;
};

/// A surface in doubles, from an Evaluator for each direction, whose rules for points apply. It is
/// immutable, and may be shared between threads.
class SurfaceEvaluator {
public:
  /// `max_derivative` holds for each direction. Throws InputError as Evaluator does, without
  /// control points, and for one that does not fit a double.
  explicit SurfaceEvaluator(const Surface& surface, const EvaluatorOptions& options = {});

  [[nodiscard]] std::size_t coordinate_count() const { return coordinates_; }
  [[nodiscard]] const Evaluator<double>& evaluator(Direction direction) const {
    return direction == Direction::u ? u_ : v_;
  }

  /// Writes coordinate_count() of `values` for each point (u[k], v[k]).
  void approx(std::span<const double> u, std::span<const double> v, std::span<double> values,
              const SurfaceApproxOptions& options = {}) const;

  /// The same for each point (u[i], v[j]), which is number i * v.size() + j. Much faster.
  void approx_grid(std::span<const double> u, std::span<const double> v, std::span<double> values,
                   const SurfaceApproxOptions& options = {}) const;

private:
  std::vector<double> points_;
  std::size_t rows_;
  std::size_t columns_;
  std::size_t coordinates_;
  Evaluator<double> u_;
  Evaluator<double> v_;
};

struct MeshOptions {
  /// The least number of grid lines in a direction, both ends counted: 2 or more, or 0 for a number
  /// that suits the space. Each knot has a line, and all intervals get equally many.
  std::size_t samples_u = 0;
  std::size_t samples_v = 0;
  /// Gives both sides of a crease one vertex, with their mean normal, in place of one each.
  bool weld = false;
  Monitor monitor{};
};

/// Triangles on a surface. The first three members have an entry for each vertex.
struct Mesh {
  std::vector<std::array<double, 3>> points{};
  /// Unit vectors along S_u × S_v, or along its limit where that is zero.
  std::vector<std::array<double, 3>> normals{};
  /// The (u, v) of the vertex; at a seam or a pole, the first of them.
  std::vector<std::array<double, 2>> uv{};
  /// Vertices, counted from 0, counter-clockwise around the normal.
  std::vector<std::array<std::size_t, 3>> triangles{};
  /// For each triangle, its interval in u and in v.
  std::vector<std::array<std::size_t, 2>> intervals{};
};

/// One coordinate is meshed as the graph over (u, v), and two in the plane z = 0. Throws InputError
/// for more than three, for a surface that has no area, does not exist or does not fit doubles, and
/// for a grid of more than 2,000,000 points, in which the line of a knot counts twice.
[[nodiscard]] Mesh approx_mesh(const Surface& surface, const MeshOptions& options = {});

/// A Wavefront OBJ file, and a VTK unstructured grid in XML. Numbers read back as the same doubles.
/// They throw InputError if the members of the mesh do not fit together.
[[nodiscard]] std::string to_obj(const Mesh& mesh);
[[nodiscard]] std::string to_vtu(const Mesh& mesh);

} // namespace ecspline
