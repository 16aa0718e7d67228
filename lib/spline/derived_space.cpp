#include "spline/derived_space.hpp"

#include "section/exponential_section.hpp"

namespace ecspline::detail {
namespace {

/// The first column of the used rows that is not plainly the identity's.
std::optional<std::size_t> first_active_column(const Connection& connection, std::size_t used) {
  const std::size_t rows = std::min(used, connection.rows.size());
  for (std::size_t column = 1; column < rows; ++column) {
    for (std::size_t row = column; row < rows; ++row) {
      const Expression& entry = connection.rows[row][column];
      if (!entry.is_number() || entry.number() != (row == column ? 1 : 0)) {
        return column;
      }
    }
  }
  return std::nullopt;
}

} // namespace

DerivedSpace::DerivedSpace(const Instance& instance, std::size_t depth)
    : instance_(&instance), depth_(depth) {
  if (depth > 1) {
    auto forms = std::make_shared<std::vector<SectionForm>>();
    for (const SectionForm& form : instance.forms()) {
      forms->push_back(differentiated(form, depth - 1));
    }
    forms_ = std::move(forms);
  }
}

std::size_t DerivedSpace::deepest(const Instance& instance) {
  const Description& description = instance.description();
  std::size_t depth = description.largest_dimension;
  for (const SectionForm& form : instance.forms()) {
    if (!form.polynomial()) {
      depth = std::min(depth, 1 + polynomial_dimension(form));
    }
  }
  for (std::size_t index = 0; index < description.connections.size(); ++index) {
    depth = std::min(depth,
                     first_active_column(description.connections[index], instance.used_order(index))
                         .value_or(depth));
  }
  return depth;
}

Patch DerivedSpace::patch(std::size_t index) const {
  Patch patch = instance_->patches()[index];
  if (forms_) {
    patch.form = &(*forms_)[static_cast<std::size_t>(patch.form - instance_->forms().data())];
  }
  return patch;
}

bool has_knot_to_test(const Description& description, std::size_t depth) {
  return std::ranges::any_of(description.ties, [&](std::size_t ties) { return ties > depth + 1; });
}

bool is_classical(const Instance& instance) {
  const std::vector<SectionForm>& forms = instance.forms();
  return instance.description().connections.empty() &&
         (std::ranges::all_of(forms, &SectionForm::polynomial) ||
          (forms.size() == 1 && forms[0].exponential() && !forms[0].oscillates()));
}

} // namespace ecspline::detail
