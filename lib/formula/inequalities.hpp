#pragma once

#include "formula/signs.hpp"
#include "formula/theorem.hpp"

#include <deque>

namespace ecspline::detail {

/// A list of strict inequalities, kept short. Each change leaves the set that it describes alone.
class Inequalities {
public:
  /// Borrows `field`.
  Inequalities(Field& field, std::vector<Sample> samples);

  /// Adds that `value` is positive. Its denominator must not be zero where the earlier ones hold.
  void add(const RationalFunction& value);
  /// Whether they are proved to hold nowhere.
  [[nodiscard]] bool impossible() const { return impossible_; }

  /// Drops the factors whose signs follow from the other inequalities. Unless `freely`, the order
  /// stays, and only those are used in which no call names a parameter.
  void shorten(bool freely);
  /// Those since the last call of settle(), each as a product. `writer` may be empty.
  [[nodiscard]] std::vector<Expression> written(const FactorWriter& writer);
  /// From now on the present ones are taken for granted.
  void settle();

private:
  /// sign * the odd factors * the squares of the even ones > 0. Factors are given by number.
  struct Product {
    int sign = 1;
    std::vector<std::size_t> odd{};
    std::vector<std::size_t> even{};
    const Fact* fact = nullptr;

    [[nodiscard]] bool empty() const { return odd.empty() && even.empty(); }
  };

  std::size_t number_of(const RationalFunction& factor);
  [[nodiscard]] std::size_t weight(const std::vector<std::size_t>& factors) const;
  /// These return whether the product changed.
  bool drop_known(Product& product, const std::function<Sign(std::size_t)>& sign_of);
  bool divide_out(Product& product);
  bool straighten(Product& product, SignRules& others);
  void note(Product& product);
  /// From the settled ones, and from those others that are `wanted`.
  SignRules rules(const std::function<bool(const Product&)>& wanted = {});
  [[nodiscard]] bool has_varying_call(const Product& product) const;
  Sign settled_sign(std::size_t factor);

  Field& field_;
  std::vector<Sample> samples_;
  std::vector<RationalFunction> factors_;
  /// Where the settled ones hold, for the factors that were asked about.
  std::map<std::size_t, Sign> signs_;
  std::vector<Product> products_;
  std::size_t settled_ = 0;
  std::deque<Fact> facts_;
  /// What the variables satisfy by their nature.
  std::vector<const Fact*> natural_;
  SignRules::Memory enclosed_;
  bool impossible_ = false;
};

} // namespace ecspline::detail
