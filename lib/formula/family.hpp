#pragma once

#include "formula/field.hpp"
#include "spline/model.hpp"

namespace ecspline::detail {

/// The numbers of the parameters in `names`, in that order; or of all, if there is no list. Throws
/// InputError for a name that is unknown or repeated.
std::vector<std::size_t> free_parameters(const Space& space,
                                         const std::optional<std::vector<std::string>>& names);

/// A space with free parameters over a Field, which has a variable for each. It borrows both.
class Family {
public:
  /// Meets every value that the knots, sections and matrices need. With Scale::any, function h of a
  /// local basis starts as t^h / h!.
  Family(const Instance& instance, Field& field, Scale scale);

  [[nodiscard]] const DerivedSpace& space() const { return model_.space(); }
  [[nodiscard]] const Environment<RationalFunction>& environment() const {
    return model_.environment();
  }
  /// Of an expression without x and t.
  [[nodiscard]] RationalFunction value(const Expression& constant) const;

  /// Not for a section of dimension 1. Its entries are undefined if it exists for no values.
  const LocalBasis<RationalFunction>& basis(std::size_t patch);
  /// Valid until the next chain is made.
  Chain<RationalFunction> chain(const Window& window);

private:
  Model<RationalFunction> model_;
  Scale scale_;
  std::map<std::size_t, LocalBasis<RationalFunction>> bases_;
};

} // namespace ecspline::detail
