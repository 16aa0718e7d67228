#pragma once

#include "basis/antiderivative.hpp"
#include "basis/domain.hpp"

#include "number/allowance.hpp"

#include <functional>
#include <map>
#include <mutex>

namespace ecspline::detail {

/// Certified integrals of one integrand over parts of intervals. It keeps the antiderivative on
/// each interval, so that a further part costs two values of a polynomial. Safe to share between
/// threads.
class Quadrature {
public:
  enum class Integrand : std::uint8_t {
    functions, ///< Each function.
    speed,     ///< The norm of their derivatives.
  };

  struct Accuracy {
    /// For a sum within 2^-goal along all of the domain.
    long goal = 0;
    long bits = 0;
  };

  /// Borrows `instance`.
  Quadrature(const Instance& instance, Integrand integrand)
      : instance_(&instance), integrand_(integrand) {}

  /// Undefined if the bits are too few. `functions` gives those of the part's interval, if needed.
  [[nodiscard]] Numbers over(const IntervalPart& part, const Accuracy& accuracy,
                             const std::function<Segment()>& functions,
                             const Allowance& allowance) const;

private:
  using Key = std::tuple<std::size_t, long, long>;

  [[nodiscard]] Antiderivative integrate(const Segment& functions, const MpInterval& from,
                                         const MpInterval& to, long goal,
                                         const Allowance& allowance) const;
  void remember(const Key& key, const std::shared_ptr<const Antiderivative>& found,
                bool with_spans) const;

  const Instance* instance_;
  Integrand integrand_;

  mutable std::mutex mutex_;
  /// By interval, goal and bits. The totals are small, and outlast the antiderivatives.
  mutable std::map<Key, Numbers> totals_;
  mutable std::map<Key, std::shared_ptr<const Antiderivative>> antiderivatives_;
  mutable std::size_t total_bytes_ = 0;
  mutable std::size_t antiderivative_bytes_ = 0;
};

} // namespace ecspline::detail
