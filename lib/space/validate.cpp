#include "space/validate.hpp"

#include "expression/constant.hpp"
#include "number/float_guard.hpp"
#include "space/bindings.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// The value to check: with `bindings` only for what names a parameter, without for the rest.
std::optional<Expression> subject(const Expression& expression, const Bindings* bindings,
                                  const Place& place) {
  if (expression.uses_parameters() != (bindings != nullptr)) {
    return std::nullopt;
  }
  const Expression bound = bindings != nullptr ? bindings->bind(expression, place) : expression;
  if (bound.uses_parameters()) {
    return std::nullopt;
  }
  require_defined(bound, place);
  return bound;
}

std::string shown(const Expression& written, const Bindings* bindings) {
  if (bindings == nullptr || !written.uses_parameters()) {
    return brief_text(written);
  }
  return brief_text(written) + " = " + brief_text(bindings->bind(written, {}));
}

[[noreturn]] void throw_tie(const std::string& what, const Place& place) {
  throw_undecided(what + ": the difference cannot be told from zero; write it in a simpler form",
                  place);
}

void check_knots(const Description& description, const Bindings* bindings) {
  const std::vector<Expression>& knots = description.knots;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    if (!knots[k].is_number()) {
      subject(knots[k], bindings, description.knot_place(k));
    }
    if (k == 0 || (knots[k].is_number() && knots[k - 1].is_number() &&
                   (bindings != nullptr || knots[k - 1].number() < knots[k].number()))) {
      continue;
    }
    const Place place = description.knot_place(k);
    const std::optional<Expression> length = subject(knots[k] - knots[k - 1], bindings, place);
    const Sign found = length ? constant_sign(*length) : Sign::positive;
    if (found == Sign::positive) {
      continue;
    }
    const std::string fault = fmt::format("knots must increase, but knot {} ({}) {} knot {} ({})",
                                          k, shown(knots[k], bindings),
                                          found == Sign::negative ? "is less than"
                                          : found == Sign::zero   ? "equals"
                                                                  : "may not exceed",
                                          k - 1, shown(knots[k - 1], bindings));
    if (found == Sign::unknown) {
      throw_tie(fault, place);
    }
    const char* const advice = description.from_knot_vector
                                   ? "; write the repeats of a knot alike"
                                   : "; write a repeated knot once, and give it in "
                                     "`multiplicities`, or write `knot_vector` in place of `knots`";
    throw InputError(found == Sign::zero ? fault + advice : fault, place);
  }
}

void check_connections(const Description& description, const Bindings* bindings) {
  const std::vector<std::size_t> orders = used_orders(description);
  for (std::size_t c = 0; c < orders.size(); ++c) {
    const Connection& connection = description.connections[c];
    for (std::size_t row = 1; row < std::min(orders[c], connection.rows.size()); ++row) {
      std::optional<Expression> entry;
      for (const Expression& written : connection.rows[row]) {
        entry = subject(written, bindings, connection.place);
      }
      const Sign diagonal = entry ? constant_sign(*entry) : Sign::positive;
      if (diagonal == Sign::positive) {
        continue;
      }
      const std::string fault = fmt::format(
          "the diagonal of a connection matrix must be positive, but row {} (from 0) ends in {}",
          row, shown(connection.rows[row].back(), bindings));
      if (diagonal == Sign::unknown) {
        throw_tie(fault, connection.place);
      }
      throw InputError(fault, connection.place);
    }
  }
}

} // namespace

std::vector<bool> parameters_in_sections(const Description& description) {
  std::vector<bool> named(description.parameter_names.size(), false);
  const std::function<void(const std::string&)> mark = [&](const std::string& name) {
    named[description.parameter_number(name)] = true;
  };
  for (const Expression& knot : description.knots) {
    for_each_parameter(knot, mark);
  }
  for (const Section& section : description.sections) {
    for (const Expression& generator : section.generators) {
      for_each_parameter(generator, mark);
    }
  }
  return named;
}

std::vector<std::size_t> used_orders(const Description& description) {
  std::vector<std::size_t> orders(description.connections.size(), 0);
  for (std::size_t k = 0; k < description.connection_of.size(); ++k) {
    if (description.connection_of[k] != Description::identity) {
      std::size_t& order = orders[static_cast<std::size_t>(description.connection_of[k])];
      order = std::max<std::size_t>(order, description.ties[k]);
    }
  }
  return orders;
}

void validate_fixed_values(const Description& description) {
  const FloatGuard guard;
  check_knots(description, nullptr);
  check_connections(description, nullptr);
  for (const std::vector<Expression>& point : description.points) {
    for (const Expression& coordinate : point) {
      subject(coordinate, nullptr, description.points_place);
    }
  }
}

void validate_parameters(const Bindings& bindings) {
  const Description& description = bindings.description();
  for (std::size_t p = 0; p < description.parameter_names.size(); ++p) {
    if (!bindings.value(p).is_number()) {
      require_defined(bindings.value(p),
                      {description.file, 0, "parameters." + description.parameter_names[p]});
    }
  }
}

void validate_knots(const Bindings& bindings) {
  check_knots(bindings.description(), &bindings);
}

void validate_connections(const Bindings& bindings) {
  check_connections(bindings.description(), &bindings);
}

} // namespace ecspline::detail
