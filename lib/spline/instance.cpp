#include "spline/instance.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "section/absolute_value.hpp"
#include "section/quasi_section.hpp"
#include "section/section_validity.hpp"
#include "space/validate.hpp"

#include <fmt/format.h>

#include <map>
#include <unordered_map>

namespace ecspline::detail {
namespace {

struct PatchKey {
  std::uint32_t form;
  Expression length;

  friend bool operator==(const PatchKey& a, const PatchKey& b) {
    if (a.form != b.form || a.length.is_number() != b.length.is_number()) {
      return false;
    }
    return a.length.is_number() ? a.length.number() == b.length.number()
                                : to_text(a.length) == to_text(b.length);
  }
};

struct PatchHash {
  std::size_t operator()(const PatchKey& key) const {
    if (!key.length.is_number()) {
      return std::hash<std::string>()(to_text(key.length)) + key.form;
    }
    const Rational& length = key.length.number();
    constexpr unsigned long prime = 4294967291;
    return (mpz_fdiv_ui(length.get_num_mpz_t(), prime) * prime +
            mpz_fdiv_ui(length.get_den_mpz_t(), prime)) *
               31 +
           key.form;
  }
};

} // namespace

Instance::Instance(const Space& space, std::vector<std::size_t> free_parameters,
                   const Allowance& allowance)
    : bindings_(space, std::move(free_parameters)), used_orders_(used_orders(description())),
      in_sections_(parameters_in_sections(description())) {
  validate_parameters(bindings_);
  validate_knots(bindings_);
  validate_connections(bindings_);

  group_intervals(classify_sections(allowance));
  for (const Patch& patch : patches_) {
    validate_patch(patch, allowance);
  }
  if (description().quasi) {
    expand_ends(allowance);
    for (std::size_t knot = 0; knot < description().interval_count(); ++knot) {
      check_smoothness(knot);
    }
  }
}

void Instance::expand_ends(const Allowance& allowance) {
  std::vector<Reference> reference;
  for (const std::size_t free : bindings_.free()) {
    if (shapes_sections(free)) {
      reference.push_back({description().parameter_names[free], bindings_.value(free)});
    }
  }
  std::vector<SectionForm> forms = forms_;
  std::vector<std::size_t> positions;
  positions.reserve(patches_.size());
  for (const Patch& patch : patches_) {
    positions.push_back(static_cast<std::size_t>(patch.form - forms_.data()));
    if (std::shared_ptr<const QuasiForm> quasi = quasi_form(patch, reference, allowance)) {
      positions.back() = forms.size();
      forms.emplace_back(*patch.form).quasi = std::move(quasi);
    }
  }
  forms_ = std::move(forms);
  for (std::size_t k = 0; k < patches_.size(); ++k) {
    patches_[k].form = &forms_[positions[k]];
  }
}

void Instance::check_smoothness(std::size_t knot) {
  const Description& space = description();
  const EndExpansion* tightest = nullptr;
  std::size_t interval = 0;
  for (const End end : {End::right, End::left}) {
    const std::size_t side =
        end == End::left ? knot : (knot + space.interval_count() - 1) % space.interval_count();
    const EndExpansion* found = patches_[patch_of(side)].form->degenerate_end(end);
    if (found != nullptr && (tightest == nullptr || found->smoothness < tightest->smoothness)) {
      tightest = found;
      interval = side;
    }
  }
  if (tightest == nullptr || space.ties[knot] <= tightest->smoothness + 1) {
    return;
  }
  std::string orders = "0";
  for (const EndFunction& function : tightest->basis) {
    orders += ", ";
    orders += brief_text(
        NormalForm(function.order / Expression(Rational(tightest->chart.root))).expression());
  }
  const std::size_t next = tightest->smoothness + 1;
  const Expression& order = tightest->basis[next - 1].order;
  const bool lacks_derivative =
      order.is_number() && order.number() == static_cast<long>(next) * tightest->chart.root;
  std::string cause = fmt::format(
      "knot {} ({}) cannot have smoothness {}: there, the section on interval {} has the orders "
      "{}{}, so the largest allowed value is {}",
      knot, brief_text(this->knot(knot)), space.ties[knot] - 1, interval, orders,
      lacks_derivative ? fmt::format(" but no derivative of order {}", next) : "",
      tightest->smoothness);
  const Patch& patch = patches_[patch_of(interval)];
  if (!patch.left.uses_parameters() && !patch.length.uses_parameters() &&
      std::ranges::none_of(patch.form->generators, &Expression::uses_parameters)) {
    throw InputError(cause, space.knot_place(knot));
  }
  excess_smoothness_ = std::move(cause);
}

Expression Instance::knot(std::size_t index) const {
  const Expression& written = description().knots[index];
  return written.uses_parameters() ? bindings_.bind(written, description().knot_place(index))
                                   : written;
}

std::vector<std::uint32_t> Instance::classify_sections(const Allowance& allowance) {
  // For the sections that are the same on all their intervals, and for the others.
  std::vector<std::optional<std::uint32_t>> plain(description().sections.size());
  std::map<std::pair<std::uint32_t, std::string>, std::uint32_t> resolved;
  std::vector<std::uint32_t> form_of;
  form_of.reserve(description().interval_count());
  for (std::size_t interval = 0; interval < description().interval_count(); ++interval) {
    const std::uint32_t number = description().section_of[interval];
    if (const std::optional<std::uint32_t> known = plain[number]) {
      form_of.push_back(*known);
      continue;
    }
    poll(allowance);
    const Section& section = description().sections[number];
    std::vector<Expression> generators;
    std::string text;
    for (const Expression& written : section.generators) {
      Expression& generator = generators.emplace_back(bindings_.bind(written, section.place));
      if (has_varying_abs(generator)) {
        SectionForm placed;
        placed.place = section.place;
        generator =
            without_abs(generator,
                        {&placed, knot(interval),
                         simplified_difference(knot(interval + 1), knot(interval)), interval},
                        allowance);
        text += to_text(generator) + ',';
      }
    }
    const auto fresh = static_cast<std::uint32_t>(forms_.size());
    if (text.empty()) {
      plain[number] = fresh;
    }
    form_of.push_back(text.empty() ? fresh
                                   : resolved.try_emplace({number, text}, fresh).first->second);
    if (form_of.back() == fresh) {
      forms_.push_back(classify_section(std::move(generators), SectionForm::Tested::derived_space,
                                        section.place));
      forms_.back().may_degenerate = description().quasi;
    }
  }
  return form_of;
}

void Instance::group_intervals(const std::vector<std::uint32_t>& form_of) {
  std::unordered_map<PatchKey, std::uint32_t, PatchHash> known;
  patch_of_.reserve(description().interval_count());
  Expression left = knot(0);
  for (std::size_t interval = 0; interval < description().interval_count(); ++interval) {
    Expression right = knot(interval + 1);
    const PatchKey key{form_of[interval], simplified_difference(right, left)};
    const SectionForm& form = forms_[key.form];
    const auto fresh = static_cast<std::uint32_t>(patches_.size());
    patch_of_.push_back(form.shift_invariant() ? known.try_emplace(key, fresh).first->second
                                               : fresh);
    if (patch_of_.back() == fresh) {
      patches_.push_back({&form, left, key.length, interval});
    }
    left = std::move(right);
  }
}

} // namespace ecspline::detail
