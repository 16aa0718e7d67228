#include <ecspline/surface.hpp>

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "space/writer.hpp"
#include "surface/shared_parameters.hpp"
#include "surface/surface_state.hpp"

#include <algorithm>

namespace ecspline {

using namespace detail;

namespace {

/// One derivative of the basis of one direction, at one point.
class BasisFactor {
public:
  BasisFactor(const SurfaceState& surface, Direction direction, const Exact& x, int derivative,
              Side side)
      : splines_(&Splines::of(surface.basis(direction))), derivative_(valid_derivative(derivative)),
        site_(at_place([&] { return Place{.key = direction == Direction::u ? "u" : "v"}; },
                       [&] { return locate(splines_->instance(), x, side); })) {}

  [[nodiscard]] const Splines& splines() const { return *splines_; }

  [[nodiscard]] Numbers values(long bits, const Allowance& allowance) const {
    return row_of(
        splines_->functions(site_.interval, bits, allowance)
            ->basis.derivatives(local_point(splines_->instance(), site_, bits), derivative_, 1),
        0);
  }

  /// The sums of the functions with the columns of `weights`.
  [[nodiscard]] Numbers sums(const NumberMatrix& weights, long bits,
                             const Allowance& allowance) const {
    return row_of(splines_->functions(site_.interval, bits, allowance)
                      ->basis.combined(weights)
                      .derivatives(local_point(splines_->instance(), site_, bits), derivative_, 1),
                  0);
  }

  /// The function that value `k` belongs to.
  [[nodiscard]] std::size_t function(std::size_t k) const {
    return (splines_->first_function(site_.interval) + k) % splines_->dimension();
  }

private:
  const Splines* splines_;
  std::size_t derivative_;
  Site site_;
};

std::shared_ptr<const SurfaceState> joined(const Space& u, const Space& v,
                                           const ExactGrid& points) {
  const Space along_u = sharing_parameters(u, v);
  const Space along_v = sharing_parameters(v, u);
  return std::make_shared<const SurfaceState>(
      along_u, along_v, std::make_shared<const ControlNet>(build_net(points, along_u, along_v)));
}

std::variant<Space, Surface> built(std::variant<Draft, SurfaceDraft> draft) {
  if (std::holds_alternative<Draft>(draft)) {
    return build_space(std::get<Draft>(std::move(draft)));
  }
  return SurfaceState::from_draft(std::get<SurfaceDraft>(std::move(draft)), {});
}

} // namespace

Surface::Surface(const Space& u, const Space& v, const ExactGrid& points)
    : state_(joined(u, v, points)) {}

Surface Surface::from_file(const std::filesystem::path& path) {
  return read(path, {});
}

Surface Surface::from_text(std::string_view text, const std::string& name) {
  return read(name, {text});
}

Surface Surface::read(const std::filesystem::path& path, const ReadOptions& options) {
  auto draft = read_draft(path, options);
  if (!std::holds_alternative<SurfaceDraft>(draft)) {
    throw InputError("this is a space file, but a surface file is needed, with a space in each of "
                     "[u] and [v]",
                     {path.string()});
  }
  return SurfaceState::from_draft(std::get<SurfaceDraft>(std::move(draft)), options.monitor);
}

std::variant<Space, Surface> read_space_or_surface(const std::filesystem::path& path) {
  return built(read_draft(path, {}));
}

std::variant<Space, Surface> parse_space_or_surface(std::string_view text,
                                                    const std::string& name) {
  return built(read_draft(name, {text}));
}

std::string Surface::to_text() const {
  return surface_text(space(Direction::u), space(Direction::v), state_->net()->points);
}

void Surface::set(std::string_view name, const Exact& value) {
  Space u = space(Direction::u);
  Space v = space(Direction::v);
  u.set(name, value);
  v.set(name, value);
  state_ = std::make_shared<const SurfaceState>(std::move(u), std::move(v), state_->net());
}

Exact Surface::parameter(std::string_view name) const {
  return state_->space(Direction::u).parameter(name);
}

std::vector<std::string> Surface::parameter_names() const {
  return state_->space(Direction::u).parameter_names();
}

Space Surface::space(Direction direction) const {
  return state_->space(direction);
}

Basis Surface::basis(Direction direction) const {
  return state_->basis(direction);
}

ExactGrid Surface::points() const {
  return coordinate_count() == 0 ? ExactGrid() : state_->points();
}

std::size_t Surface::coordinate_count() const {
  const ExactGrid& points = state_->net()->points;
  return points.empty() ? 0 : points.front().front().size();
}

Surface Surface::with_points(const ExactGrid& points) const {
  auto net = std::make_shared<const ControlNet>(
      build_net(points, space(Direction::u), space(Direction::v)));
  return Surface(std::make_shared<const SurfaceState>(*state_, std::move(net)));
}

std::vector<Enclosure> Surface::at(const Exact& u, const Exact& v,
                                   const SurfaceOptions& options) const {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const long goal = accuracy_bits(options.digits);
  const BasisFactor along_u(*state_, Direction::u, u, options.derivative_u, options.side_u);
  const BasisFactor along_v(*state_, Direction::v, v, options.derivative_v, options.side_v);
  const ExactGrid& points = state_->points();

  Numbers values = along_u.splines().refine(goal, allowance, [&](long bits) {
    const Numbers in_u = along_u.values(bits, allowance);
    const Numbers in_v = along_v.values(bits, allowance);
    const bool v_is_finite =
        std::ranges::all_of(in_v, [](const MpInterval& value) { return is_defined(value); });
    // refine() knows when to give up on u, but not on v.
    if (!v_is_finite && !along_v.splines().may_yet_exist(goal, bits, allowance)) {
      return Numbers{};
    }
    // Infinite derivatives cannot be added up, so their direction is summed last, as a curve.
    const MpInterval zero(bits);
    NumberMatrix lines(v_is_finite ? in_u.size() : in_v.size(), coordinate_count(), zero);
    for (std::size_t r = 0; r < in_u.size(); ++r) {
      for (std::size_t s = 0; s < in_v.size(); ++s) {
        const std::vector<Exact>& point = points[along_u.function(r)][along_v.function(s)];
        for (std::size_t c = 0; c < lines.columns(); ++c) {
          MpInterval& sum = lines(v_is_finite ? r : s, c);
          sum = sum + (v_is_finite ? in_v[s] : in_u[r]) *
                          evaluate_like(Access::expression(point[c]), zero);
        }
      }
    }
    return (v_is_finite ? along_u : along_v).sums(lines, bits, allowance);
  });
  values.resize(coordinate_count(), undefined(MpInterval()));
  return enclosures(values);
}

SurfaceCheck check(const Surface& surface, const CheckOptions& options) {
  SurfaceCheck result{.u = check(surface.space(Direction::u), options),
                      .v = check(surface.space(Direction::v), options)};
  if (result.u.verdict == Verdict::not_suitable || result.v.verdict == Verdict::not_suitable) {
    result.verdict = Verdict::not_suitable;
  } else if (result.u.verdict == Verdict::suitable && result.v.verdict == Verdict::suitable) {
    result.verdict = Verdict::suitable;
  }
  return result;
}

} // namespace ecspline
