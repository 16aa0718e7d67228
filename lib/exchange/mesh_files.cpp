#include <ecspline/surface.hpp>

#include "number/rounding_guard.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline {
namespace {

template <std::size_t size>
void require_vertex_data(const char* name, const std::vector<std::array<double, size>>& rows,
                         std::size_t vertices) {
  if (rows.size() != vertices) {
    throw InputError(
        fmt::format("the mesh has {} points, but {} of `{}`", vertices, rows.size(), name));
  }
  for (const std::array<double, size>& row : rows) {
    if (!std::ranges::all_of(row, [](double x) { return detail::is_finite(x); })) {
      throw InputError(fmt::format("`{}` of the mesh holds a number that is not finite", name));
    }
  }
}

void require_consistent(const Mesh& mesh) {
  const std::size_t vertices = mesh.points.size();
  require_vertex_data("points", mesh.points, vertices);
  require_vertex_data("normals", mesh.normals, vertices);
  for (const std::array<std::size_t, 3>& triangle : mesh.triangles) {
    if (const std::size_t last = std::ranges::max(triangle); last >= vertices) {
      throw InputError(
          fmt::format("a triangle has vertex {}, but the mesh has only {} points", last, vertices));
    }
  }
}

template <class Number, std::size_t size>
void append_rows(std::string& text, std::string_view start,
                 const std::vector<std::array<Number, size>>& rows) {
  for (const std::array<Number, size>& row : rows) {
    text += start;
    for (std::size_t k = 0; k < size; ++k) {
      const Number unsigned_zero = row[k] == 0 ? 0 : row[k];
      text += fmt::format("{}{}", unsigned_zero, k + 1 < size ? ' ' : '\n');
    }
  }
}

template <std::size_t size>
void append_data_array(std::string& text, std::string_view name,
                       const std::vector<std::array<double, size>>& rows) {
  text += fmt::format(
      "<DataArray type=\"Float64\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"ascii\">\n", name,
      size);
  append_rows(text, "", rows);
  text += "</DataArray>\n";
}

} // namespace

std::string to_obj(const Mesh& mesh) {
  const detail::RoundingGuard guard;
  require_consistent(mesh);
  std::string text;
  append_rows(text, "v ", mesh.points);
  append_rows(text, "vn ", mesh.normals);
  for (const auto& [a, b, c] : mesh.triangles) {
    text += fmt::format("f {0}//{0} {1}//{1} {2}//{2}\n", a + 1, b + 1, c + 1);
  }
  return text;
}

std::string to_vtu(const Mesh& mesh) {
  const detail::RoundingGuard guard;
  require_consistent(mesh);
  require_vertex_data("uv", mesh.uv, mesh.points.size());
  std::string text = fmt::format(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
      "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n"
      "<PointData Normals=\"Normals\">\n",
      mesh.points.size(), mesh.triangles.size());
  append_data_array(text, "Normals", mesh.normals);
  append_data_array(text, "uv", mesh.uv);
  text += "</PointData>\n<Points>\n";
  append_data_array(text, "Points", mesh.points);
  text += "</Points>\n<Cells>\n<DataArray type=\"Int64\" Name=\"connectivity\" format=\"ascii\">\n";
  append_rows(text, "", mesh.triangles);
  text += "</DataArray>\n<DataArray type=\"Int64\" Name=\"offsets\" format=\"ascii\">\n";
  for (std::size_t k = 1; k <= mesh.triangles.size(); ++k) {
    text += fmt::format("{}\n", 3 * k);
  }
  text += "</DataArray>\n<DataArray type=\"UInt8\" Name=\"types\" format=\"ascii\">\n";
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    text += "5\n"; // VTK_TRIANGLE
  }
  text += "</DataArray>\n</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return text;
}

} // namespace ecspline
