#include "formula/inequalities.hpp"

#include "expression/constant.hpp"

namespace ecspline::detail {

Inequalities::Inequalities(Field& field, std::vector<Sample> samples)
    : field_(field), samples_(std::move(samples)) {}

std::size_t Inequalities::number_of(const RationalFunction& factor) {
  field_.spend(static_cast<double>(factors_.size()));
  const auto known = std::find(factors_.begin(), factors_.end(), factor);
  if (known != factors_.end()) {
    return static_cast<std::size_t>(known - factors_.begin());
  }
  factors_.push_back(factor);
  return factors_.size() - 1;
}

std::size_t Inequalities::weight(const std::vector<std::size_t>& factors) const {
  std::size_t sum = 0;
  for (const std::size_t factor : factors) {
    sum += factors_[factor].size();
  }
  return sum;
}

SignRules Inequalities::rules(const std::function<bool(const Product&)>& wanted) {
  std::vector<const Fact*> facts;
  // The later ones are the likelier to bound a variable closely.
  for (std::size_t k = wanted ? products_.size() : settled_; k-- > 0;) {
    if (products_[k].fact != nullptr && (k < settled_ || wanted(products_[k]))) {
      facts.push_back(products_[k].fact);
    }
  }
  facts.insert(facts.end(), natural_.begin(), natural_.end());
  return {field_, samples_, std::move(facts), enclosed_};
}

Sign Inequalities::settled_sign(std::size_t factor) {
  const auto [known, fresh] = signs_.try_emplace(factor, Sign::unknown);
  if (fresh) {
    known->second = rules().sign_of(factors_[factor]);
    if (known->second == Sign::unknown) {
      // A constant can be zero as a number, though not as a formula.
      const Expression value = field_.expression(factors_[factor].terms());
      known->second = value.uses_parameters() ? Sign::unknown : constant_sign(value);
    }
  }
  return known->second;
}

bool Inequalities::straighten(Product& product, SignRules& others) {
  const std::optional<RationalFunction> line =
      product.odd.size() == 1 ? others.line_like(factors_[product.odd[0]]) : std::nullopt;
  if (line) {
    const RationalFunction::Factors found = line->factors();
    product.sign *= sgn(found.unit);
    product.odd = {number_of(found.powers.at(0).first)};
  }
  return line.has_value();
}

void Inequalities::add(const RationalFunction& value) {
  if (impossible_) {
    return;
  }
  const RationalFunction::Factors found = field_.factors(value);
  Product product{sgn(found.unit)};
  for (const auto& [factor, exponent] : found.powers) {
    if (exponent % 2 != 0 || exponent > 0) {
      (exponent % 2 != 0 ? product.odd : product.even).push_back(number_of(factor));
    }
  }
  std::ranges::sort(product.odd);
  divide_out(product);
  drop_known(product, [&](std::size_t factor) { return settled_sign(factor); });
  divide_out(product);
  note(product);
  if (!product.empty()) {
    products_.push_back(std::move(product));
  }
}

bool Inequalities::drop_known(Product& product, const std::function<Sign(std::size_t)>& sign_of) {
  std::size_t dropped = 0;
  for (std::vector<std::size_t>* factors : {&product.odd, &product.even}) {
    dropped += std::erase_if(*factors, [&](std::size_t factor) {
      const Sign found = sign_of(factor);
      product.sign *= found == Sign::zero                                  ? 0
                      : found == Sign::negative && factors == &product.odd ? -1
                                                                           : 1;
      return found != Sign::unknown;
    });
  }
  return dropped > 0;
}

/// Multiplying by another product that is positive changes no sign, and none of its factors is
/// zero.
bool Inequalities::divide_out(Product& product) {
  const std::size_t before = weight(product.odd) + weight(product.even);
  for (bool again = true; std::exchange(again, false);) {
    field_.spend(20 * static_cast<double>(products_.size()));
    for (const Product& other : products_) {
      if (&other == &product || product.empty()) {
        continue;
      }
      std::erase_if(product.even, [&](std::size_t factor) {
        return std::ranges::count(other.odd, factor) + std::ranges::count(other.even, factor) > 0;
      });
      if (std::ranges::find_first_of(product.odd, other.odd) == product.odd.end()) {
        continue;
      }
      std::vector<std::size_t> odd;
      std::ranges::set_symmetric_difference(product.odd, other.odd, std::back_inserter(odd));
      if (weight(odd) < weight(product.odd)) {
        product.odd = std::move(odd);
        product.sign *= other.sign;
        again = true;
      }
    }
  }
  return weight(product.odd) + weight(product.even) < before;
}

void Inequalities::note(Product& product) {
  impossible_ = impossible_ || product.sign == 0 || (product.odd.empty() && product.sign < 0);
  product.fact = nullptr;
  if (constexpr std::size_t small = 24;
      product.odd.size() == 1 || (!product.odd.empty() && weight(product.odd) <= small)) {
    RationalFunction value = field_.number(product.sign);
    for (const std::size_t factor : product.odd) {
      value = value * factors_[factor];
    }
    product.fact = &facts_.emplace_back(field_, value, samples_);
  }
}

bool Inequalities::has_varying_call(const Product& product) const {
  for (std::size_t k = 0; k < field_.variables().size(); ++k) {
    const auto names_it = [&](std::size_t n) {
      return sign(factors_[n].derivative(k)) != Sign::zero;
    };
    if (field_.varies(k) && field_.variables()[k].kind != Variable::Kind::name &&
        (std::ranges::any_of(product.odd, names_it) ||
         std::ranges::any_of(product.even, names_it))) {
      return true;
    }
  }
  return false;
}

void Inequalities::shorten(bool freely) {
  constexpr double usual_work = 1e8;
  const double limit = field_.spent() + usual_work * field_.allowance().effort;
  const auto first = [&] { return products_.begin() + static_cast<std::ptrdiff_t>(settled_); };
  for (bool again = true; std::exchange(again, false);) {
    // The longest go first, so that of two that say the same the shorter stays.
    std::stable_sort(first(), products_.end(), [&](const Product& a, const Product& b) {
      return freely && weight(a.odd) + weight(a.even) < weight(b.odd) + weight(b.even);
    });
    for (std::size_t k = products_.size();
         k-- > settled_ && !impossible_ && field_.spent() < limit;) {
      report(field_.allowance(), "shortening", products_.size() - 1 - k, products_.size());
      Product& product = products_[k];
      SignRules others = rules([&](const Product& other) {
        return &other != &product && (freely || !has_varying_call(other));
      });
      const bool divided = freely && divide_out(product);
      const bool dropped =
          drop_known(product, [&](std::size_t n) { return others.sign_of(factors_[n]); });
      if ((settled_ > 0 && straighten(product, others)) || divided || dropped) {
        note(product);
        // A product that lost a factor says something new; one that is gone, only after a long
        // list.
        constexpr std::size_t long_list = 50;
        again = again || !product.empty() || products_.size() > long_list;
      }
    }
    products_.erase(std::remove_if(first(), products_.end(), std::mem_fn(&Product::empty)),
                    products_.end());
  }
}

void Inequalities::settle() {
  settled_ = products_.size();
  std::erase_if(signs_, [](const auto& known) { return known.second == Sign::unknown; });
  natural_.clear();
  const RationalFunction one = field_.number(1);
  for (std::size_t k = 0; k < field_.variables().size(); ++k) {
    const Variable& variable = field_.variables()[k];
    // Adds `value`, turned to have the sign of `like`.
    const auto follows = [&](const RationalFunction& value, const RationalFunction& like) {
      if (const Sign found = rules().sign_of(like); is_nonzero(found)) {
        natural_.push_back(
            &facts_.emplace_back(field_, found == Sign::positive ? value : -value, samples_));
      }
    };
    if (!field_.varies(k)) {
      continue;
    }
    if (variable.kind == Variable::Kind::exp) {
      follows(field_.variable(k) - one, variable.argument);
    } else if (variable.value.calls(Function::log)) {
      follows(field_.variable(k), variable.argument - one);
    }
  }
}

std::vector<Expression> Inequalities::written(const FactorWriter& writer) {
  if (impossible_) {
    return {Expression(Rational(-1))};
  }
  SignRules settled = rules();
  const KnownSign known = [&](const RationalFunction& value) { return settled.sign_of(value); };
  const auto write = [&](const RationalFunction& factor) {
    return writer ? writer(field_, factor, known) : field_.expression(factor.terms());
  };
  std::vector<Expression> result;
  for (std::size_t k = settled_; k < products_.size(); ++k) {
    const Product& product = products_[k];
    std::optional<Expression> whole;
    const auto append = [&](const Expression& next) { whole = whole ? *whole * next : next; };
    for (const std::size_t factor : product.odd) {
      const bool flips = product.sign < 0 && factor == product.odd.back();
      append(write(flips ? -factors_[factor] : factors_[factor]));
    }
    for (const std::size_t factor : product.even) {
      append(raised(write(factors_[factor]), Expression(Rational(2))));
    }
    result.push_back(whole.value());
  }
  return result;
}

} // namespace ecspline::detail
