#include "expression/notation.hpp"

#include <ecspline/conditions.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

// Conditions and bases as whole statements, in text and in LaTeX.

namespace ecspline {
namespace {

/// In symbols, roughly.
constexpr std::size_t row_width = 48;

/// Which member of a ClosedForm is shown.
using Notation = std::string ClosedForm::*;

std::vector<std::string> inequalities(const std::vector<ClosedForm>& forms, Notation notation) {
  std::vector<std::string> lines;
  lines.reserve(forms.size());
  for (const ClosedForm& form : forms) {
    lines.push_back(form.*notation + " > 0");
  }
  return lines;
}

bool is_never(const Conditions& theorem) {
  return theorem.conditions.size() == 1 && theorem.conditions[0].text == "-1";
}

/// What follows "suitable exactly when".
std::vector<std::string> demands(const Conditions& theorem, Notation notation) {
  if (is_never(theorem) || theorem.conditions.empty()) {
    return {};
  }
  if (!theorem.solved || theorem.free.empty() || (!theorem.min && !theorem.max)) {
    return inequalities(theorem.conditions, notation);
  }
  const std::string& name = theorem.free[0];
  const ClosedForm parameter{name, detail::latex_text(detail::Expression::parameter(name))};
  if (!theorem.max) {
    return {fmt::format("{} > {}", parameter.*notation, (*theorem.min).*notation)};
  }
  return {fmt::format("{}{} < {}", theorem.min ? (*theorem.min).*notation + " < " : "",
                      parameter.*notation, (*theorem.max).*notation)};
}

std::string_view verdict_words(const Conditions& theorem) {
  if (is_never(theorem)) {
    return theorem.free.empty() ? "not suitable" : "never suitable";
  }
  if (theorem.conditions.empty()) {
    return theorem.free.empty() ? "suitable" : "always suitable";
  }
  return "suitable exactly when";
}

constexpr std::string_view good_sections = "each section is valid and suitable on its own interval";

std::string text_clause(std::string_view words, const std::vector<std::string>& lines) {
  std::string text(words);
  for (const std::string& line : lines) {
    text.append(lines.size() == 1 ? " " : "\n  ").append(line);
  }
  return text + '\n';
}

/// Starts new rows before a + or - that is in no group, where a row would outgrow a page.
std::string broken(std::string_view latex, std::size_t width) {
  std::string rows;
  int depth = 0;
  std::size_t used = 0;
  bool in_command = false;
  for (std::size_t at = 0; at < latex.size(); ++at) {
    const std::string_view rest = latex.substr(at);
    const char c = rest.front();
    depth += c == '{' || rest.starts_with("\\left") ? 1 : 0;
    depth -= c == '}' || rest.starts_with("\\right") ? 1 : 0;
    if (depth == 0 && used >= width && (rest.starts_with(" + ") || rest.starts_with(" - "))) {
      rows += " \\\\\n&\\qquad {}";
      used = 0;
    }
    in_command = in_command && c >= 'a' && c <= 'z';
    used += in_command || std::string_view("{}^_ ").find(c) != std::string_view::npos ? 0 : 1;
    used += c == '+' || c == '-' ? 1 : 0;
    in_command = in_command || c == '\\';
    rows += c;
  }
  return rows;
}

void add_latex_clause(std::string_view words, const std::vector<std::string>& lines,
                      std::vector<std::string>& rows) {
  rows.push_back(fmt::format("&\\text{{{}}}", words));
  if (lines.size() == 1 && broken(lines[0], row_width / 2) == lines[0]) {
    rows.back().append(" \\quad ").append(lines[0]);
    return;
  }
  for (const std::string& line : lines) {
    rows.push_back("&\\quad " + broken(line, row_width));
  }
}

std::string aligned(const std::vector<std::string>& rows) {
  return fmt::format("\\begin{{align*}}\n{}\n\\end{{align*}}\n", fmt::join(rows, " \\\\\n"));
}

/// From 1. It wraps around in a closed space.
std::size_t function_number(const Formulas& basis, std::size_t index) {
  return (basis.dimension > 0 ? index % basis.dimension : index) + 1;
}

/// What t stands for.
std::string distance_from(const ClosedForm& from, Notation notation) {
  const bool plain = from.text.find_first_of("+-") == std::string::npos;
  return from.text == "0"
             ? "x"
             : fmt::format(fmt::runtime(plain ? "x - {}" : "x - ({})"), from.*notation);
}

} // namespace

std::string as_text(const Conditions& theorem) {
  std::vector<std::string> assumed = inequalities(theorem.assuming, &ClosedForm::text);
  if (!theorem.sections_proved) {
    assumed.emplace_back(good_sections);
  }
  return (assumed.empty() ? "" : text_clause("assuming", assumed)) +
         text_clause(verdict_words(theorem), demands(theorem, &ClosedForm::text));
}

std::string as_latex(const Conditions& theorem) {
  std::vector<std::string> assumed = inequalities(theorem.assuming, &ClosedForm::latex);
  if (!theorem.sections_proved) {
    assumed.push_back(fmt::format("\\text{{{}}}", good_sections));
  }
  std::vector<std::string> rows;
  if (!assumed.empty()) {
    add_latex_clause("assuming", assumed, rows);
  }
  add_latex_clause(verdict_words(theorem), demands(theorem, &ClosedForm::latex), rows);
  return aligned(rows);
}

std::string as_text(const Formulas& basis) {
  std::string text = basis.assuming.empty()
                         ? ""
                         : text_clause("assuming", inequalities(basis.assuming, &ClosedForm::text));
  for (const IntervalFormulas& interval : basis.intervals) {
    text += fmt::format("on [{}, {}], with t = {}\n", interval.from.text, interval.to.text,
                        distance_from(interval.from, &ClosedForm::text));
    for (std::size_t r = 0; r < interval.functions.size(); ++r) {
      text += fmt::format("  N{} = {}\n", function_number(basis, interval.first + r),
                          interval.functions[r].text);
    }
  }
  return text;
}

std::string as_latex(const Formulas& basis) {
  std::string text;
  if (!basis.assuming.empty()) {
    std::vector<std::string> rows;
    add_latex_clause("assuming", inequalities(basis.assuming, &ClosedForm::latex), rows);
    text = aligned(rows);
  }
  for (const IntervalFormulas& interval : basis.intervals) {
    std::vector<std::string> rows{fmt::format(
        R"(&\text{{on }} \left[{}, {}\right] \text{{, with }} t = {})", interval.from.latex,
        interval.to.latex, distance_from(interval.from, &ClosedForm::latex))};
    for (std::size_t r = 0; r < interval.functions.size(); ++r) {
      rows.push_back(fmt::format("N_{{{}}} &= {}", function_number(basis, interval.first + r),
                                 broken(interval.functions[r].latex, row_width)));
    }
    text += aligned(rows);
  }
  return text;
}

} // namespace ecspline
