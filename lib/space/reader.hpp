#pragma once

#include "space/draft.hpp"

#include <filesystem>
#include <variant>

namespace ecspline::detail {

using DraftGrid = OnLine<std::vector<DraftRows>>;

/// What a surface file says. Each of the two drafts has all the parameters.
struct SurfaceDraft {
  Draft u;
  Draft v;
  std::optional<DraftGrid> points;
};

/// Throws InputError if the file cannot be read, or is too large.
std::string read_bytes(const std::filesystem::path& path);

/// Reads a space file or a surface file, checking keys and types only.
std::variant<Draft, SurfaceDraft> read_draft(std::string_view bytes, const std::string& file);

} // namespace ecspline::detail
