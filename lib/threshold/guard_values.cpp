#include "threshold/guard_values.hpp"

#include "number/budget.hpp"
#include "number/interval_ends.hpp"
#include "number/symbolic.hpp"
#include "section/transfer.hpp"
#include "spline/hermite.hpp"
#include "threshold/minors.hpp"
#include "threshold/section_stretch.hpp"
#include "threshold/taylor_transfer.hpp"

#include <list>
#include <unordered_map>

namespace ecspline::detail {
namespace {

template <class T>
T small_determinant(const Matrix<T>& a) {
  return a.rows() <= max_expanded_order ? expanded_determinant(a) : determinant(a);
}

template <class T>
Matrix<T> scaled_transfer(const Patch& patch, const Environment<T>& environment) {
  return patch_transfer(patch, environment).jets;
}

/// For series and general generators, the transfer times the Wronskian at the left end if that
/// varies, which spares the division by it. The factor is not zero where the input is valid, so it
/// moves no zero of a guard.
template <class T>
Matrix<Series<T>> scaled_transfer(const Patch& patch, const Environment<Series<T>>& environment) {
  const SectionForm& form = *patch.form;
  if (form.exponential() || !varies_at_left(patch) || form.dimension > max_expanded_order) {
    return patch_transfer(patch, environment).jets;
  }
  const Series<T> zero = constant(environment.like, 0);
  const Series<T> left = form.uses_x() ? evaluate(patch.left, environment) : zero;
  const Series<T> length = evaluate(patch.length, environment);
  return wronskian_part(form,
                        end_derivatives(form, environment, End::right, {left + length, length})) *
         adjugate(
             wronskian_part(form, end_derivatives(form, environment, End::left, {left, zero})));
}

/// The guards at one value of the parameter, in one number type.
template <class T>
class Evaluator {
public:
  using Shortcut = std::function<std::optional<Matrix<T>>(std::size_t patch)>;

  /// `shortcut` has the transfers for which there is a cheaper way than the general one.
  Evaluator(const GuardSet& set, const T& parameter, Shortcut shortcut = {})
      : set_(&set), environment_{parameter, {{set.parameter, parameter}}},
        shortcut_(std::move(shortcut)) {}

  T value(const Guard& guard) {
    if (guard.kind == Guard::Kind::expression) {
      return evaluate(guard.value, environment_);
    }
    if (guard.kind == Guard::Kind::wronskian) {
      return small_determinant(wronskian_matrix(guard, environment_));
    }
    links_ = &guard.links;
    return small_determinant(hermite_matrix(*this, *guard.support, environment_.like));
  }

  const Matrix<T>& transfer_of(std::size_t index) {
    return cached(transfers_, index, [&] {
      std::optional<Matrix<T>> quick = shortcut_ ? shortcut_(index) : std::nullopt;
      return quick ? std::move(*quick) : scaled_transfer((*set_->patches)[index], environment_);
    });
  }

  // What hermite_matrix asks of its source.
  const Matrix<T>& transfer(std::size_t link) { return transfer_of((*links_)[link].patch); }
  [[nodiscard]] std::size_t ties(std::size_t link) const { return (*links_)[link].ties; }
  const Matrix<T>* connection(std::size_t link) {
    if ((*links_)[link].connection == Description::identity) {
      return nullptr;
    }
    const auto index = static_cast<std::size_t>((*links_)[link].connection);
    return &cached(connections_, index, [&] {
      const auto& rows = set_->connections[index];
      return connection_matrix(rows, rows.size(), 1, set_->order, environment_, [](auto&&...) {});
    });
  }

private:
  using Cache = std::unordered_map<std::size_t, Matrix<T>>;

  /// The result is valid until the next call, which may empty the cache to bound the memory.
  template <class Compute>
  static const Matrix<T>& cached(Cache& cache, std::size_t key, Compute compute) {
    constexpr std::size_t cache_limit = 256;
    if (const auto known = cache.find(key); known != cache.end()) {
      return known->second;
    }
    if (cache.size() >= cache_limit) {
      cache.clear();
    }
    return cache.emplace(key, compute()).first->second;
  }

  const GuardSet* set_;
  Environment<T> environment_;
  Shortcut shortcut_;
  const std::vector<Guard::Link>* links_ = nullptr;
  Cache transfers_;
  Cache connections_;
};

/// The evaluators that were used last.
template <class Key, class T>
class Recent {
public:
  template <class Make>
  Evaluator<T>& get(const Key& key, Make make) {
    constexpr std::size_t kept = 6;
    const auto found = std::ranges::find(entries_, key, &std::pair<Key, Evaluator<T>>::first);
    if (found != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, found);
    } else {
      entries_.emplace_front(key, make());
    }
    if (entries_.size() > kept) {
      entries_.pop_back();
    }
    return entries_.front().second;
  }

private:
  std::list<std::pair<Key, Evaluator<T>>> entries_;
};

struct Site {
  MpInterval values;
  std::size_t order = 0;

  friend bool operator==(const Site& a, const Site& b) {
    return a.order == b.order && a.values.bits() == b.values.bits() &&
           have_same_ends(a.values, b.values);
  }
};

} // namespace

struct GuardValues::Caches {
  Recent<long, MpInterval> fixed;
  Recent<Site, MpInterval> plain;
  Recent<Site, Series<MpInterval>> series;
  Recent<std::pair<Rational, std::size_t>, Series<ExactRational>> rational;

  const Matrix<MpInterval>& fixed_transfer(const GuardSet& set, std::size_t patch, long bits) {
    return fixed.get(bits, [&] { return Evaluator<MpInterval>(set, MpInterval(bits)); })
        .transfer_of(patch);
  }

  Series<ExactRational> exactly(const GuardSet& set, const Guard& guard, const Rational& point,
                                std::size_t order) {
    using Exactly = Series<ExactRational>;
    const auto make = [&] { return Evaluator<Exactly>(set, Exactly::variable({point}, order)); };
    return rational.get({point, order}, make).value(guard);
  }
};

GuardValues::GuardValues(const GuardSet& set) : set_(&set), caches_(std::make_unique<Caches>()) {}

GuardValues::~GuardValues() = default;

void GuardValues::charge(const Guard& guard, std::size_t order, long bits) {
  const auto n = static_cast<double>(guard.kind == Guard::Kind::expression ? 2 : set_->order);
  const auto terms = static_cast<double>(order + 1);
  // A section that changes with the parameter is expanded in x too, at both ends.
  const bool nested = guard.kind == Guard::Kind::wronskian ||
                      std::ranges::any_of(guard.links, [&](const Guard::Link& link) {
                        const Patch& patch = (*set_->patches)[link.patch];
                        return varies_at_left(patch) && !patch.form->exponential();
                      });
  const auto links = static_cast<double>(guard.links.size() + (nested ? 12 : 2));
  // A polynomial is expanded once and then kept, so it does not count against the marching.
  if (!guard.degree) {
    work_ += links * n * n * n * terms * (terms + 3) / 4 * (1 + static_cast<double>(bits) / 512);
  }
}

MpInterval GuardValues::enclose(const Guard& guard, const MpInterval& values) {
  charge(guard, 0, values.bits());
  const auto fixed = [this, bits = values.bits()](std::size_t patch) {
    return varies((*set_->patches)[patch])
               ? std::nullopt
               : std::optional(caches_->fixed_transfer(*set_, patch, bits));
  };
  const auto make = [&] { return Evaluator<MpInterval>(*set_, values, fixed); };
  return caches_->plain.get({values}, make).value(guard);
}

std::vector<MpInterval> GuardValues::taylor(const Guard& guard, const MpInterval& values,
                                            std::size_t order) {
  using Taylor = Series<MpInterval>;
  charge(guard, order, values.bits());
  const auto fixed = [this, order, values](std::size_t index) -> std::optional<Matrix<Taylor>> {
    const Patch& patch = (*set_->patches)[index];
    if (varies(patch)) {
      return taylor_transfer(patch, set_->parameter, values, order, work_);
    }
    return as_constants(caches_->fixed_transfer(*set_, index, values.bits()), order);
  };
  const auto make = [&] {
    return Evaluator<Taylor>(*set_, Taylor::variable(values, order), fixed);
  };
  const Taylor series = caches_->series.get({values, order}, make).value(guard);
  std::vector<MpInterval> coefficients;
  for (std::size_t k = 0; k <= order; ++k) {
    // An undefined series may store fewer coefficients, which must not pass for zeros.
    coefficients.push_back(k < series.size() || is_defined(series) ? series.coefficient(k)
                                                                   : undefined(values));
  }
  return coefficients;
}

std::vector<Rational> GuardValues::rational_taylor(const Guard& guard, const Rational& point,
                                                   std::size_t order) {
  charge(guard, order, 0);
  const Series<ExactRational> series = caches_->exactly(*set_, guard, point, order);
  std::vector<Rational> coefficients;
  for (std::size_t k = 0; k <= order && is_defined(series); ++k) {
    coefficients.push_back(*series.coefficient(k).value);
  }
  return coefficients;
}

bool GuardValues::vanishes(const Guard& guard, const Rational& point, std::size_t first,
                           std::size_t last) {
  const auto all_zero = [&](const auto& series) {
    bool zero = is_defined(series);
    for (std::size_t k = first; zero && k <= last; ++k) {
      zero = sign(series.coefficient(k)) == Sign::zero;
    }
    return zero;
  };
  charge(guard, last, 0);
  const Series<ExactRational> rational = caches_->exactly(*set_, guard, point, last);
  if (is_defined(rational) || !Symbolic::available()) {
    return all_zero(rational);
  }
  constexpr double symbolic_work = 1e6;
  work_ += symbolic_work;
  const auto variable =
      Series<Symbolic>::variable(constant(Symbolic(budget::guard_tie_bits), point), last);
  return all_zero(Evaluator<Series<Symbolic>>(*set_, variable).value(guard));
}

} // namespace ecspline::detail
