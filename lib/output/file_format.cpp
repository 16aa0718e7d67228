#include "output/file_format.hpp"

#include <ecspline/error.hpp>

#include <algorithm>
#include <array>

namespace ecspline::output {
namespace {

struct KnownFormat {
  std::string_view name;
  /// Between blanks. The first is the usual one.
  std::string_view endings;
};

/// In the order of Format. Endings that promise nothing, such as .txt and .dat, are in no list.
constexpr std::array<KnownFormat, 10> written_formats{{{"plain text", ""},
                                                       {"CSV", " .csv "},
                                                       {"JSON", " .json .jsonl "},
                                                       {"TOML", " .toml "},
                                                       {"SVG", " .svg .xml "},
                                                       {"HTML", " .html .htm "},
                                                       {"Matrix Market", " .mtx "},
                                                       {"OBJ", " .obj "},
                                                       {"VTU", " .vtu .xml "},
                                                       {"LaTeX", " .tex "}}};

constexpr std::string_view foreign_endings =
    " .png .jpg .jpeg .gif .bmp .tif .tiff .webp .avif .svgz .emf .wmf"
    " .pdf .ps .eps .tikz .pgf .doc .docx .odt .rtf .ppt .pptx"
    " .dxf .dwg .step .stp .iges .igs .3dm .brep"
    " .stl .ply .off .gltf .glb .3mf .fbx .dae .vtk .vtp .vts .msh .xdmf"
    " .tsv .xls .xlsx .ods .yaml .yml .mat .npy .npz .h5 .hdf5 .nc .parquet .pkl"
    " .gz .bz2 .xz .zst .zip .tar ";

bool is_listed(std::string_view ending, std::string_view endings) {
  return !ending.empty() && endings.find(' ' + std::string(ending) + ' ') != std::string_view::npos;
}

auto find_written(std::string_view ending) {
  return std::ranges::find_if(written_formats, [&](const KnownFormat& format) {
    return is_listed(ending, format.endings);
  });
}

} // namespace

std::string ending_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  std::string ending(dot != std::string_view::npos && path[dot] == '.' ? path.substr(dot) : "");
  for (char& letter : ending) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return ending;
}

Format format_ending_in(std::string_view ending) {
  const auto found = find_written(ending);
  if (found == written_formats.end()) {
    throw InputError("no file that ends in '" + std::string(ending) + "' can be written");
  }
  return static_cast<Format>(found - written_formats.begin());
}

void require_fitting_name(const std::string& path, Format written) {
  const KnownFormat& format = written_formats.at(static_cast<std::size_t>(written));
  const std::string ending = ending_of(path);
  if (is_listed(ending, format.endings) ||
      (find_written(ending) == written_formats.end() && !is_listed(ending, foreign_endings))) {
    return;
  }
  const std::string_view usual =
      format.endings.empty() ? ".txt" : format.endings.substr(1, format.endings.find(' ', 1) - 1);
  throw InputError("the name ends in " + ending + ", but the file would hold " +
                       std::string(format.name) + ": end it in " + std::string(usual),
                   {.file = path});
}

} // namespace ecspline::output
