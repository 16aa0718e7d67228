#pragma once

#include "number/allowance.hpp"
#include "section/section_form.hpp"
#include "space/bindings.hpp"

namespace ecspline::detail {

/// A space at one value of its parameters, proved valid, with its sections classified and its
/// intervals grouped into patches. Nothing in it depends on a number type.
///
/// With a free parameter, what depends on that one is not validated here: see check_stretch.
/// The orders at the ends of sections are then those around its present value.
/// Throws InputError, or UndecidedError if validity cannot be decided.
class Instance {
public:
  explicit Instance(const Space& space, std::vector<std::size_t> free_parameters = {},
                    const Allowance& allowance = {});
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  [[nodiscard]] const Description& description() const { return bindings_.description(); }
  [[nodiscard]] const Bindings& bindings() const { return bindings_; }
  /// One for each section that an interval has, for each way in which its abs comes out, and for
  /// each patch that has a QuasiForm.
  [[nodiscard]] const std::vector<SectionForm>& forms() const { return forms_; }

  /// In the order of their first intervals.
  [[nodiscard]] const std::vector<Patch>& patches() const { return patches_; }
  [[nodiscard]] std::size_t patch_of(std::size_t interval) const { return patch_of_[interval]; }
  /// With the values of the parameters put in.
  [[nodiscard]] Expression knot(std::size_t index) const;
  /// The order of the largest leading block of a connection matrix that is used.
  [[nodiscard]] std::size_t used_order(std::size_t connection) const {
    return used_orders_[connection];
  }

  /// Why the smoothness of a knot is more than the orders of its sections allow. Only with a free
  /// parameter that they depend on can that be so.
  [[nodiscard]] const std::optional<std::string>& excess_smoothness() const {
    return excess_smoothness_;
  }

  /// Whether a knot or a generator names the parameter.
  [[nodiscard]] bool shapes_sections(std::size_t parameter) const {
    return in_sections_[parameter];
  }
  /// Changes a parameter that does not shape the sections. The caller validates the matrices.
  void set_in_connections(std::string_view name, const Exact& value) { bindings_.set(name, value); }

private:
  /// Returns the position of the form of each interval.
  std::vector<std::uint32_t> classify_sections(const Allowance& allowance);
  void group_intervals(const std::vector<std::uint32_t>& form_of);
  void expand_ends(const Allowance& allowance);
  void check_smoothness(std::size_t knot);

  Bindings bindings_;
  std::vector<SectionForm> forms_;
  std::vector<Patch> patches_;
  std::vector<std::uint32_t> patch_of_;
  std::vector<std::size_t> used_orders_;
  std::vector<bool> in_sections_;
  std::optional<std::string> excess_smoothness_;
};

} // namespace ecspline::detail
