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

/// Reads a space file or a surface file, checking keys and types only.
std::variant<Draft, SurfaceDraft> read_draft(const std::filesystem::path& path,
                                             const ReadOptions& options);

} // namespace ecspline::detail
