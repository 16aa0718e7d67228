#include "python/float_set.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace ecspline::python {
namespace {

/// The factor is even, so it drops the sign, and both zeros have one hash.
std::uint64_t hash_of(double x, unsigned bits) {
  return std::bit_cast<std::uint64_t>(x) * 0x9E3779B97F4A7C16U >> (64 - bits);
}

} // namespace

FloatSet::FloatSet(std::span<const double> members)
    : members_(members.begin(), members.end()),
      hash_bits_(std::min(static_cast<unsigned>(std::bit_width(members.size())) + 8, 27U)) {
  hashes_.resize((std::size_t{1} << hash_bits_) / 64);
  for (const double member : members) {
    const std::uint64_t hash = hash_of(member, hash_bits_);
    hashes_[hash / 64] |= std::uint64_t{1} << hash % 64;
  }
}

std::size_t FloatSet::run_in_gap(std::span<const double> points) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto next = std::ranges::lower_bound(members_, points.front());
  const double lower = next == members_.begin() ? -infinity : next[-1];
  const double upper = next == members_.end() ? infinity : *next;
  const auto in_gap = [=](double x) { return lower < x && x < upper; };
  return static_cast<std::size_t>(std::find_if_not(points.begin(), points.end(), in_gap) -
                                  points.begin());
}

std::vector<std::size_t> FloatSet::find(std::span<const double> points) const {
  constexpr std::size_t long_run = 32;
  constexpr std::size_t points_between_searches = 1024;
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < points.size() && !members_.empty();) {
    // Sorted points are skipped in runs, and others by their hashes.
    const std::size_t run = run_in_gap(points.subspan(k));
    k += run;
    const std::size_t end =
        std::min(points.size(), k + (run >= long_run ? 1 : points_between_searches));
    for (; k < end; ++k) {
      const std::uint64_t hash = hash_of(points[k], hash_bits_);
      if ((hashes_[hash / 64] >> hash % 64 & 1) != 0) [[unlikely]] {
        const auto member = std::ranges::lower_bound(members_, points[k]);
        if (member != members_.end() && *member == points[k]) {
          found.insert(found.end(), {k, static_cast<std::size_t>(member - members_.begin())});
        }
      }
    }
  }
  return found;
}

} // namespace ecspline::python
