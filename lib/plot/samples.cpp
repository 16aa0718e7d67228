#include "plot/samples.hpp"

#include "number/allowance.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

namespace ecspline::detail::plot {
namespace {

/// As a part of the view. The middle sample is kept, so a quarter of this error remains.
constexpr double flatness = 1.2e-3;
/// As parts of a piece.
constexpr double shortest_step = 0x1p-26;
constexpr double sign_resolution = 0x1p-12;
constexpr double seeds_per_domain = 24;

/// For one piece. A sample of level j works on m series of order j, which costs about m j^2.
std::size_t most_samples(const Space& space, std::size_t level, Effort effort) {
  const std::size_t work = effort == Effort::full ? 2000000 : 250000;
  return std::clamp<std::size_t>(work / (space.section_dimension() * (level + 1) * (level + 1)), 24,
                                 4000);
}

std::size_t level_of(const EvaluationOptions& options) {
  return static_cast<std::size_t>(std::max(options.level, 0));
}

/// Takes points in the unit coordinates of a view.
bool looks_rough(Point from, Point middle, Point to) {
  if (!from.exists() || !middle.exists() || !to.exists()) {
    return from.exists() != to.exists() || from.exists() != middle.exists();
  }
  const auto near_view = [](Point point) {
    return Point{std::clamp(point.x, -0.5, 1.5), std::clamp(point.y, -0.5, 1.5)};
  };
  const Point a = near_view(from);
  const Point b = near_view(to);
  // A long step out of the view is a pole or a steep part, and only more samples tell which.
  if ((!inside(from) || !inside(to)) && std::hypot(a.x - b.x, a.y - b.y) > 0.25) {
    return true;
  }
  return (inside(from) || inside(middle) || inside(to)) &&
         distance_to_segment(near_view(middle), a, b) > flatness;
}

/// Lifts the pen before `next`, the first point after a knot, unless the line is continuous there.
/// The two sides of a knot are rounded separately, so they may differ in the last digits.
void lift_at_jump(Polyline& line, Point next) {
  const auto agree = [](double a, double b) {
    return std::abs(a - b) <= 1e-12 * std::max(std::abs(a), std::abs(b));
  };
  if (!line.empty() && !(agree(line.back().x, next.x) && agree(line.back().y, next.y))) {
    line.push_back({missing, missing});
  }
}

} // namespace

Samples::Samples(const Basis& basis, Family family, const Domain& domain,
                 const EvaluationOptions& options, Effort effort)
    : evaluate_([basis, family](const Exact& x, const EvaluationOptions& at) {
        return family == Family::basis && at.level == 0
                   ? basis.nonzero(x, at)
                   : LocalValues{0, basis.values(family, x, at)};
      }),
      options_(options), pieces_(domain.pieces), function_count_(basis.size(family, options.level)),
      most_samples_(most_samples(
          basis.space(), family == Family::weights ? function_count_ : level_of(options), effort)) {
  seed(basis.space().section_dimension());
}

Samples::Samples(const Curve& curve, const Domain& domain, const EvaluationOptions& options)
    : evaluate_([curve](const Exact& x, const EvaluationOptions& at) {
        return LocalValues{0, curve.at(x, at)};
      }),
      options_(options), pieces_(domain.pieces), function_count_(curve.coordinate_count()),
      most_samples_(most_samples(curve.basis().space(), level_of(options), Effort::full)) {
  seed(curve.basis().space().section_dimension());
}

void Samples::seed(std::size_t section_dimension) {
  const double length = pieces_.back().x.high - pieces_.front().x.low;
  samples_.resize(pieces_.size());
  seeds_.resize(pieces_.size());
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    const double share = length > 0 ? pieces_[piece].x.span() / length : 1;
    // A power of two, so that every sample is a short exact fraction of its piece.
    const std::size_t count = std::bit_ceil(std::max(
        (section_dimension + 1) / 2 + 1, static_cast<std::size_t>(seeds_per_domain * share)));
    for (std::size_t k = 0; k <= count; ++k) {
      const double part = static_cast<double>(k) / static_cast<double>(count);
      seeds_[piece].insert(part);
      sample(piece, part);
    }
  }
}

void Samples::follow(const Samples& guide) {
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    for (const auto& entry : guide.samples_[piece]) {
      seeds_[piece].insert(entry.first);
      sample(piece, entry.first);
    }
  }
}

const Sample& Samples::sample(std::size_t piece, double part) {
  if (const auto known = samples_[piece].find(part); known != samples_[piece].end()) {
    return known->second;
  }
  poll(options_.monitor);
  options_.side = part == 1 ? Side::left : Side::right;
  const Piece& place = pieces_[piece];
  const LocalValues local = evaluate_(place.at(part), options_);
  Sample result{std::lerp(place.x.low, place.x.high, part), local.first};
  for (const Enclosure& value : local.values) {
    result.values.push_back(drawable(value));
  }
  return samples_[piece].emplace(part, std::move(result)).first->second;
}

void Samples::refine(const NeedsMore& needs_more) {
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    // Longest steps first, so that running out of samples costs only the finest detail.
    std::deque<Extent> steps;
    for (auto seed = std::next(seeds_[piece].begin()); seed != seeds_[piece].end(); ++seed) {
      steps.push_back({*std::prev(seed), *seed});
    }
    for (; !steps.empty() && samples_[piece].size() < most_samples_; steps.pop_front()) {
      const auto [low, high] = steps.front();
      const double middle = (low + high) / 2;
      if (high - low > shortest_step &&
          needs_more(sample(piece, low), sample(piece, middle), sample(piece, high))) {
        steps.push_back({low, middle});
        steps.push_back({middle, high});
      }
    }
  }
}

void Samples::refine_graphs(const std::function<View(std::size_t)>& view_of) {
  refine([&](const Sample& from, const Sample& middle, const Sample& to) {
    for (std::size_t k = 0; k < middle.values.size(); ++k) {
      const View view = view_of((middle.first + k) % function_count_);
      const auto place = [&](const Sample& at) { return view.unit({at.x, at.values[k]}); };
      if (looks_rough(place(from), place(middle), place(to))) {
        return true;
      }
    }
    return false;
  });
}

void Samples::refine_curve(const Projection& projection, const View& view) {
  refine([&](const Sample& from, const Sample& middle, const Sample& to) {
    return looks_rough(view.unit(projection(from)), view.unit(projection(middle)),
                       view.unit(projection(to)));
  });
}

void Samples::refine_for_any_curve(double size) {
  // Such a curve is an affine image of the one whose coordinates are the functions themselves.
  refine([&](const Sample& from, const Sample& middle, const Sample& to) {
    double along = 0;
    double square = 0;
    for (std::size_t k = 0; k < middle.values.size(); ++k) {
      const double chord = to.values[k] - from.values[k];
      along += chord * (middle.values[k] - from.values[k]);
      square += chord * chord;
    }
    const double part = square > 0 ? std::clamp(along / square, 0.0, 1.0) : 0;
    for (std::size_t k = 0; k < middle.values.size(); ++k) {
      const double on_chord = from.values[k] + part * (to.values[k] - from.values[k]);
      if (std::abs(middle.values[k] - on_chord) > 2 * flatness * size) {
        return true;
      }
    }
    return false;
  });
}

void Samples::refine_signs() {
  const auto same_signs = [](const Sample& a, const Sample& b) {
    return std::equal(a.values.begin(), a.values.end(), b.values.begin(),
                      [](double p, double q) { return (p < 0) == (q < 0); });
  };
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    const PieceSamples& known = samples_[piece];
    for (auto left = known.begin();
         std::next(left) != known.end() && known.size() < most_samples_ * 3 / 2;) {
      const auto right = std::next(left);
      if (right->first - left->first > sign_resolution &&
          !same_signs(left->second, right->second)) {
        sample(piece, (left->first + right->first) / 2);
      } else {
        ++left;
      }
    }
  }
}

std::vector<Polyline> Samples::graphs() const {
  std::vector<Polyline> lines(function_count_);
  for (const PieceSamples& piece : samples_) {
    for (const auto& [part, at] : piece) {
      for (std::size_t k = 0; k < at.values.size(); ++k) {
        Polyline& line = lines[(at.first + k) % function_count_];
        const Point point{at.x, at.values[k]};
        if (part == 0) {
          lift_at_jump(line, point);
        }
        // Most transition functions are constant on most intervals.
        const std::size_t size = line.size();
        if (size >= 2 && line[size - 1].y == point.y && line[size - 2].y == point.y) {
          line.pop_back();
        }
        line.push_back(point);
      }
    }
  }
  return lines;
}

Polyline Samples::curve(const Projection& projection, const Extent& part) const {
  Polyline line;
  for (const PieceSamples& piece : samples_) {
    for (const auto& [way, at] : piece) {
      if (at.x >= part.low && at.x <= part.high) {
        if (way == 0) {
          lift_at_jump(line, projection(at));
        }
        line.push_back(projection(at));
      }
    }
  }
  return line;
}

std::vector<Extent> Samples::negative(std::optional<std::size_t> function) const {
  std::vector<Extent> stretches;
  bool open = false;
  for (const PieceSamples& piece : samples_) {
    for (const auto& [part, at] : piece) {
      const bool below =
          function ? at.values[*function] < 0
                   : std::ranges::any_of(at.values, [](double value) { return value < 0; });
      if (below) {
        if (!open) {
          stretches.emplace_back();
        }
        stretches.back().include(at.x);
      }
      open = below;
    }
  }
  return stretches;
}

Extent value_extent(const Polyline& graph, bool poles) {
  Extent all{0, 0};
  for (const Point& point : graph) {
    all.include(point.y);
  }
  if (!poles) {
    return all;
  }
  // Samples crowd near a pole, so each counts by the length that it stands for.
  std::vector<std::pair<double, double>> lengths;
  double total = 0;
  for (std::size_t k = 1; k < graph.size(); ++k) {
    if (graph[k - 1].exists() && graph[k].exists()) {
      const double length = graph[k].x - graph[k - 1].x;
      lengths.emplace_back(graph[k - 1].y, length);
      lengths.emplace_back(graph[k].y, length);
      total += 2 * length;
    }
  }
  std::sort(lengths.begin(), lengths.end());
  Extent bulk{0, 0};
  double passed = 0;
  for (const auto& [value, length] : lengths) {
    if (passed + length >= 0.08 * total && passed <= 0.92 * total) {
      bulk.include(value);
    }
    passed += length;
  }
  const double span = bulk.span();
  if (span == 0 || all.span() < 20 * span) {
    return all;
  }
  return {std::max(all.low, bulk.low - span), std::min(all.high, bulk.high + span)};
}

} // namespace ecspline::detail::plot
