#include <ecspline/box.hpp>

#include "enclose/subdivide.hpp"
#include "number/powers.hpp"
#include "threshold/box_sides.hpp"
#include "threshold/bracket.hpp"
#include "threshold/workers.hpp"

#include <tuple>

namespace ecspline {
namespace detail {
namespace {

/// The cuts and the work that one line of cells may spend on cells that are still undecided, at an
/// effort of 1.
constexpr double cuts_inside_cells = 3000;
constexpr double work_inside_cells = 2e5;
/// This many cuts in a row are made before the threads share the parts.
constexpr long shared_depth = 6;
constexpr SubdivisionLimits unlimited{.cuts = 1e15};

/// The least number of cells, of at least `grid`, that cuts a decimal into decimals. They are
/// smaller than asked for, which leaves room to round an end that is no decimal.
std::size_t cell_count(std::size_t grid) {
  std::size_t best = 2 * grid;
  for (std::size_t fives = 1; fives < best; fives *= 5) {
    std::size_t count = fives;
    while (count < grid) {
      count *= 2;
    }
    best = std::min(best, count);
  }
  return best;
}

/// The lines of one axis. The first and last hold the given ends between them.
std::vector<Rational> lines_of(const GivenSide& side, std::size_t cells) {
  const auto& [lower, upper] = side.inner;
  const Rational slack = (upper - lower) * ten_to_the(-9);
  const auto decimal_near = [](const Rational& value, const Rational& a, const Rational& b) {
    constexpr long most_places = 30;
    return is_integer(value * ten_to_the(most_places)) ? value : short_decimal_between(a, b);
  };
  const Rational first = decimal_near(lower, lower, lower + slack);
  const Rational step = (decimal_near(upper, upper - slack, upper) - first) / cells;
  std::vector<Rational> lines;
  lines.reserve(cells + 1);
  for (std::size_t k = 0; k <= cells; ++k) {
    lines.emplace_back(k == 0       ? side.outer.lower
                       : k == cells ? side.outer.upper
                                    : first + k * step);
  }
  return lines;
}

std::vector<Exact> exact_lines(const GivenSide& side, const std::vector<Rational>& lines) {
  std::vector<Exact> values;
  values.reserve(lines.size());
  for (const Rational& line : lines) {
    values.push_back(Access::exact(Expression(line)));
  }
  values.front() = side.from;
  values.back() = side.to;
  return values;
}

/// Appends a tile, and joins it with those before it while they make a proved rectangle.
void append_tile(std::vector<Tile>& tiles, Tile tile) {
  for (; !tiles.empty() && tile.verdict != PointVerdict::undecided; tiles.pop_back()) {
    const Tile& last = tiles.back();
    const bool beside = last.x_upper == tile.x_lower && last.y_lower == tile.y_lower &&
                        last.y_upper == tile.y_upper;
    const bool above = last.y_upper == tile.y_lower && last.x_lower == tile.x_lower &&
                       last.x_upper == tile.x_upper;
    if (last.verdict != tile.verdict || !(beside || above)) {
      break;
    }
    tile.x_lower = last.x_lower;
    tile.y_lower = last.y_lower;
  }
  tiles.push_back(tile);
}

struct TilePart {
  Tile tile;
  std::shared_ptr<const ValidBox> valid{};
  long depth = 0;
};

using Lines = std::array<std::vector<Rational>, 2>;

/// For one thread. What it does with a part depends on that part alone.
class Tiler {
public:
  Tiler(const std::vector<Space>& spaces, const Tiling& tiling, const Lines& lines, long max_bits,
        const Allowance& allowance)
      : prover_(spaces, {tiling.x_parameter, tiling.y_parameter}, max_bits, allowance),
        lines_(&lines), allowance_(allowance) {}

  void use(std::shared_ptr<const BoxFormulas> formulas) { prover_.use(std::move(formulas)); }

  /// Null if a few small boxes, spread over the rectangle, are settled cheaply without them.
  std::shared_ptr<const BoxFormulas> formulas_if_needed() {
    constexpr long samples = 13;
    constexpr long small = 64;
    constexpr double cheap = 200;
    long open = 0;
    for (long k = 0; k < samples; ++k) {
      ParameterBox box;
      for (const long place : {k, 5 * k % samples}) {
        const std::vector<Rational>& lines = lines_->at(box.size());
        const Rational span = lines.back() - lines.front();
        const Rational lower = lines.front() + span * (2 * place + 1) / (2 * samples);
        box.push_back({lower, lower + span / small});
      }
      const BoxAnswer answer = prover_.decide(box);
      open += answer.valid && answer.verdict == PointVerdict::undecided ? 1 : 0;
    }
    return 3 * open > samples || prover_.work() > cheap * samples ? prover_.find_formulas()
                                                                  : nullptr;
  }

  /// Gives `settle` the parts in order, each with its verdict, or untried if it is `depth` deep.
  void run(const TilePart& whole, long depth, const std::function<void(TilePart)>& settle) {
    const auto visit = [&](const TilePart& part) {
      if (part.depth >= depth) {
        settle(part);
        return Step<TilePart>::settled();
      }
      Tile tile = part.tile;
      const ParameterBox box{{(*lines_)[0][tile.x_lower], (*lines_)[0][tile.x_upper]},
                             {(*lines_)[1][tile.y_lower], (*lines_)[1][tile.y_upper]}};
      const BoxAnswer answer = prover_.decide(box, part.valid);
      const std::size_t width = tile.x_upper - tile.x_lower;
      const std::size_t height = tile.y_upper - tile.y_lower;
      if (answer.verdict != PointVerdict::undecided || width * height == 1) {
        tile.verdict =
            answer.verdict != PointVerdict::undecided ? answer.verdict : inside_cell(box, answer);
        settle({tile});
        return Step<TilePart>::settled();
      }
      TilePart first{tile, answer.valid, part.depth + 1};
      TilePart second = first;
      if (std::tuple(width > 1, bool(answer.suspects[0]), width) >=
          std::tuple(height > 1, bool(answer.suspects[1]), height)) {
        first.tile.x_upper = second.tile.x_lower = tile.x_lower + width / 2;
      } else {
        first.tile.y_upper = second.tile.y_lower = tile.y_lower + height / 2;
      }
      return Step<TilePart>::cut(std::move(first), std::move(second));
    };
    static_cast<void>(subdivide(whole, unlimited, allowance_, visit));
  }

private:
  struct CellPart {
    ParameterBox box;
    std::shared_ptr<const ValidBox> valid;
    std::array<long, 2> halvings{};
  };

  /// A cell that no boundary crosses may still need smaller boxes. Two verdicts end the attempt.
  PointVerdict inside_cell(const ParameterBox& cell, const BoxAnswer& whole) {
    if (whole.hint == PointVerdict::invalid) {
      return PointVerdict::undecided;
    }
    const auto lines = static_cast<double>((*lines_)[0].size());
    const double most_work =
        prover_.work() + static_cast<double>(allowance_.scaled(work_inside_cells / lines));
    PointVerdict seen = PointVerdict::undecided;
    const auto visit = [&](const CellPart& part) {
      if (prover_.work() > most_work) {
        return Step<CellPart>::stop();
      }
      const BoxAnswer answer =
          part.halvings == std::array<long, 2>{} ? whole : prover_.decide(part.box, part.valid);
      const bool proved = answer.verdict != PointVerdict::undecided;
      const PointVerdict here = proved ? answer.verdict : answer.hint;
      seen = seen == PointVerdict::undecided ? here : seen;
      if (here != PointVerdict::undecided && here != seen) {
        return Step<CellPart>::stop();
      }
      if (proved) {
        return Step<CellPart>::settled();
      }
      const std::size_t axis = std::pair(!answer.suspects[1], part.halvings[1]) <
                                       std::pair(!answer.suspects[0], part.halvings[0])
                                   ? 1
                                   : 0;
      std::array<long, 2> halvings = part.halvings;
      ++halvings.at(axis);
      std::array<ParameterBox, 2> halves = halves_of(part.box, axis);
      return Step<CellPart>::cut({std::move(halves[0]), answer.valid, halvings},
                                 {std::move(halves[1]), answer.valid, halvings});
    };
    const SubdivisionLimits limits{cuts_inside_cells / lines, 16, true};
    return subdivide(CellPart{cell, whole.valid}, limits, allowance_, visit).complete()
               ? seen
               : PointVerdict::undecided;
  }

  BoxProver prover_;
  const Lines* lines_;
  Allowance allowance_;
};

[[gnu::noinline]] Tiling tile_region(const std::vector<Space>& spaces, const RegionAxis& x,
                                     const RegionAxis& y, const RegionOptions& options) {
  const std::size_t threads = checked_region(spaces, x, y, options);
  const Allowance allowance = allowance_of(options);
  const std::size_t cells = cell_count(options.grid);
  const GivenSide across({x.parameter, x.from, x.to});
  const GivenSide up({y.parameter, y.from, y.to});
  const Lines lines{lines_of(across, cells), lines_of(up, cells)};
  Tiling tiling{x.parameter, y.parameter, exact_lines(across, lines[0]), exact_lines(up, lines[1])};

  std::vector<TilePart> parts;
  Tiler first(spaces, tiling, lines, options.max_bits, allowance.quiet());
  const std::shared_ptr<const BoxFormulas> formulas = first.formulas_if_needed();
  first.use(formulas);
  first.run({{0, cells, 0, cells}}, shared_depth,
            [&](TilePart part) { parts.push_back(std::move(part)); });
  std::vector<std::vector<Tile>> found(parts.size());
  share_jobs(parts.size(), threads, allowance, "proving the region", [&](const Allowance& own) {
    const auto tiler = std::make_shared<Tiler>(spaces, tiling, lines, options.max_bits, own);
    tiler->use(formulas);
    return [&, tiler](std::size_t job) {
      // A part that is settled has the depth 0, and is handed on as it is.
      tiler->run(parts[job], parts[job].depth == 0 ? 0 : unlimited.depth,
                 [&](const TilePart& part) { append_tile(found[job], part.tile); });
    };
  });
  for (const std::vector<Tile>& tiles : found) {
    for (const Tile& tile : tiles) {
      append_tile(tiling.tiles, tile);
    }
  }
  return tiling;
}

} // namespace
} // namespace detail

double Tiling::share(PointVerdict verdict) const {
  const detail::FloatGuard guard;
  std::size_t cells = 0;
  for (const Tile& tile : tiles) {
    if (tile.verdict == verdict) {
      cells += (tile.x_upper - tile.x_lower) * (tile.y_upper - tile.y_lower);
    }
  }
  const volatile double part =
      cells == 0
          ? 0
          : static_cast<double>(cells) / static_cast<double>((x.size() - 1) * (y.size() - 1));
  return part;
}

Tiling prove_region(const Space& space, const RegionAxis& x, const RegionAxis& y,
                    const RegionOptions& options) {
  const detail::FloatGuard guard;
  return detail::tile_region({space}, x, y, options);
}

Tiling prove_region(const Surface& surface, const RegionAxis& x, const RegionAxis& y,
                    const RegionOptions& options) {
  const detail::FloatGuard guard;
  return detail::tile_region(detail::spaces_of(surface), x, y, options);
}

} // namespace ecspline
