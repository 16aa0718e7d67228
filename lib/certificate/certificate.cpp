#include <ecspline/certificate.hpp>

#include "certificate/hints.hpp"
#include "certificate/reading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

// The text of format 1. Users store it, so nothing here may change its meaning: see
// docs/certificates.md. No text of an expression or a name has a character that JSON escapes.

namespace ecspline {
namespace detail::certificate {
namespace {

using Texts = std::vector<std::string>;

/// The checker gives up after 60 s, and may run on a slower machine.
constexpr double usual_seconds = 30;
constexpr std::size_t most_bytes = std::size_t{8} << 20;

std::string in_quotes(std::string_view text) {
  return fmt::format("\"{}\"", text);
}

std::string member(std::string_view key, std::string_view value) {
  return fmt::format("\"{}\": {}", key, value);
}

/// A list or an object: on one line if it is short, and else with a line for each item.
std::string enclosed(char open, const Texts& items, char close) {
  constexpr std::size_t longest_line = 80;
  std::string line = fmt::format("{}{}{}", open, fmt::join(items, ", "), close);
  if (line.size() <= longest_line && line.find('\n') == std::string::npos) {
    return line;
  }
  std::string text(1, open);
  for (const char letter : fmt::format("\n{}", fmt::join(items, ",\n"))) {
    text += letter;
    if (letter == '\n') {
      text += ' ';
    }
  }
  return text + '\n' + close;
}

std::string object(const Texts& members) {
  return enclosed('{', members, '}');
}

template <class Items, class Write>
Texts texts(const Items& items, Write write) {
  Texts result;
  result.reserve(items.size());
  for (const auto& item : items) {
    result.push_back(write(item));
  }
  return result;
}

template <class Items, class Write>
std::string list(const Items& items, Write write) {
  return enclosed('[', texts(items, write), ']');
}

std::string expressions(const std::vector<Expression>& items) {
  return list(items, [](const Expression& item) { return in_quotes(to_text(item)); });
}

std::string fractions(const std::vector<Rational>& items) {
  return list(items, [](const Rational& item) { return in_quotes(item.get_str()); });
}

std::string space_text(const Space& whole) {
  const Description& space = Access::description(whole);
  const Texts sections = texts(space.sections, [](const Section& section) {
    return fmt::format("\"{}\"", fmt::join(texts(section.written(), to_text), ", "));
  });
  Texts smoothness;
  Texts connections;
  for (std::size_t knot = space.closed ? 0 : 1; knot < space.interval_count(); ++knot) {
    smoothness.push_back(std::to_string(space.ties[knot] - 1));
    if (const std::int32_t number = space.connection_of[knot]; number != Description::identity) {
      const auto& rows = space.connections[static_cast<std::size_t>(number)].rows;
      const std::span used(rows.data(), std::min<std::size_t>(rows.size(), space.ties[knot]));
      connections.push_back(member(fmt::format("R{}", knot), list(used, expressions)));
    }
  }
  return object(
      {member("knots", expressions(space.knots)),
       member("sections", list(space.section_of, [&](std::uint32_t k) { return sections[k]; })),
       member("smoothness", enclosed('[', smoothness, ']')),
       member("connections", object(connections)),
       member("closed", space.closed ? "true" : "false"),
       member("quasi", space.quasi ? "true" : "false")});
}

std::string parameters_member(const Space& space, std::string_view except = {}) {
  Texts names = space.parameter_names();
  std::erase(names, except);
  return member("parameters", object(texts(names, [&](const std::string& name) {
                  return member(name,
                                in_quotes(to_text(Access::expression(space.parameter(name)))));
                })));
}

std::string verdict_member(Verdict verdict) {
  return member("verdict", in_quotes(to_string(verdict)));
}

std::string witness_text(const Witness& witness) {
  return object({member("kind", in_quotes(witness.kind)),
                 member("interval", std::to_string(witness.interval)),
                 member("where", witness.kind == "jump" ? std::to_string(witness.size)
                                                        : fractions(witness.places))});
}

std::string whole_text(const Texts& claim, const std::string& hints) {
  std::string text = object({member("format", in_quotes("ecspline-certificate/1")),
                             member("claim", object(claim)), member("hints", hints)});
  text += '\n';
  if (text.size() > most_bytes) {
    refuse("it would be larger than the 8 MiB that the checker reads");
  }
  return text;
}

/// All hints of one certificate share the checker's time.
class Writer {
public:
  explicit Writer(const CertificateOptions& options)
      : allowance_(allowance_of(options)), seconds_(usual_seconds * allowance_.effort) {}

  /// Never undecided.
  template <class Subject>
  [[nodiscard]] auto checked(const Subject& subject) const {
    auto result = check(subject, {.monitor = allowance_.quiet(), .effort = allowance_.effort});
    if (result.verdict == Verdict::undecided) {
      refuse("the verdict is undecided");
    }
    return result;
  }

  std::string hints(const Space& space, Verdict verdict) {
    const Hints found = find_hints(space, verdict, seconds_, allowance_);
    const Texts cuts = texts(found.cuts, [](const auto& entry) {
      return member(std::to_string(entry.first), fractions(entry.second));
    });
    return object({member("bits", std::to_string(found.bits)), member("cuts", object(cuts)),
                   member("failure", found.failure ? witness_text(*found.failure) : "null")});
  }

private:
  Allowance allowance_;
  double seconds_;
};

class RangeWriter {
public:
  RangeWriter(Space space, std::string_view parameter, const CertificateOptions& options)
      : space_(std::move(space)), parameter_(parameter), writer_(options) {}

  void add(const Range& range) {
    if (range.min.kind == EndKind::threshold) {
      add_threshold(range.min, -1);
    }
    if (range.max.kind == EndKind::threshold) {
      add_threshold(range.max, 1);
    } else if (range.min.kind != EndKind::threshold) {
      add_value(Access::expression(range.start));
    }
  }

  [[nodiscard]] std::string text() const {
    return whole_text({member("parameter", in_quotes(parameter_)),
                       member("values", enclosed('[', values_, ']')),
                       parameters_member(space_, parameter_), member("space", space_text(space_))},
                      enclosed('[', hints_, ']'));
  }

private:
  Verdict add_value(const Expression& value) {
    space_.set(parameter_, Access::exact(value));
    const Verdict verdict = writer_.checked(space_).verdict;
    hints_.push_back(writer_.hints(space_, verdict));
    values_.push_back(
        object({member("value", in_quotes(to_text(value))), verdict_member(verdict)}));
    return verdict;
  }

  /// `outward` is the side on which the values are not suitable.
  void add_threshold(const RangeEnd& end, long outward) {
    const auto number = [](const std::string& text) { return Access::expression(Exact(text)); };
    Expression inner = number(outward < 0 ? end.upper : end.lower);
    Expression outer = number(outward < 0 ? end.lower : end.upper);
    const bool is_point = end.lower == end.upper;
    if (is_point) {
      // No further than RangeEnd::enclosure() reaches.
      const long digits = std::clamp(end.digits, 1, 10'000) * 5L / 4 + 2;
      const Expression step = number(fmt::format("{}e-{}", outward, digits));
      inner = inner - step;
      outer = outer + step;
    }
    bool fails = false;
    if (end.exact) {
      try {
        fails = add_value(number(*end.exact)) == Verdict::not_suitable;
      } catch (const UndecidedError&) {
        fails = false; // The tie may be one of irrational numbers. The bracket does without it.
      }
    }
    if (!is_point || !fails) {
      fails = add_value(outer) == Verdict::not_suitable || fails;
    }
    if (add_value(inner) != Verdict::suitable || !fails) {
      refuse(fmt::format("the verdict does not change from {} to {}", end.lower, end.upper));
    }
  }

  Space space_;
  std::string parameter_;
  Writer writer_;
  Texts values_;
  Texts hints_;
};

} // namespace
} // namespace detail::certificate

std::string certify(const Space& space, const CertificateOptions& options) {
  using namespace detail::certificate;
  const detail::FloatGuard guard;
  Writer writer(options);
  const Verdict verdict = writer.checked(space).verdict;
  const std::string hints = writer.hints(space, verdict);
  return whole_text(
      {verdict_member(verdict), parameters_member(space), member("space", space_text(space))},
      hints);
}

std::string certify(const Surface& surface, const CertificateOptions& options) {
  using namespace detail::certificate;
  const detail::FloatGuard guard;
  Writer writer(options);
  const SurfaceCheck result = writer.checked(surface);
  const Space u = surface.space(Direction::u);
  const Space v = surface.space(Direction::v);
  // Where one direction fails, the other need only be valid.
  const auto hints = [&](Verdict in_u, Verdict in_v) {
    return object({member("u", writer.hints(u, in_u)), member("v", writer.hints(v, in_v))});
  };
  std::string text;
  if (result.verdict == Verdict::suitable) {
    text = hints(Verdict::suitable, Verdict::suitable);
  } else if (result.u.verdict == Verdict::not_suitable) {
    try {
      text = hints(Verdict::not_suitable, Verdict::undecided);
    } catch (const UndecidedError&) {
      if (result.v.verdict != Verdict::not_suitable) {
        throw;
      }
    }
  }
  if (text.empty()) {
    text = hints(Verdict::undecided, Verdict::not_suitable);
  }
  return whole_text(
      {verdict_member(result.verdict), parameters_member(u),
       member("surface", object({member("u", space_text(u)), member("v", space_text(v))}))},
      text);
}

std::string certify_ranges(const Space& space, std::string_view parameter,
                           const std::vector<Range>& ranges, const CertificateOptions& options) {
  const detail::FloatGuard guard;
  detail::certificate::RangeWriter writer(space, parameter, options);
  if (ranges.empty()) {
    detail::certificate::refuse("there is no range");
  }
  for (const Range& range : ranges) {
    writer.add(range);
  }
  return writer.text();
}

} // namespace ecspline
