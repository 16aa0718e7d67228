#include "certificate/hints.hpp"

#include "certificate/reading.hpp"
#include "expression/constant.hpp"
#include "number/ball.hpp"
#include "section/absolute_value.hpp"
#include "section/section_proof.hpp"
#include "spline/knot_removal.hpp"

#include <fmt/format.h>

#include <deque>
#include <set>

// The checker has none of the library's special ways. So its proof is rehearsed here, on the
// generators as they are typed, with the library's own proof of a section and its knot removal.
// What passes here passes there: the checker starts with twice the bits, and may raise those and
// halve the pieces further.

namespace ecspline::detail::certificate {
namespace {

constexpr long most_bits = 8192;
constexpr const char* degenerates = "follow a quasi section that degenerates at an end";

/// A step that more bits may settle.
struct Unsettled {
  std::string cause;
};

/// Where knot removal stops, if it does. An open jump stops the checker too.
struct Stop {
  std::size_t knot = 0;
  bool wrong = false;
};

template <class T>
std::optional<Stop> first_stop(const Chain<T>& chain, const Allowance& allowance) {
  KnotRemoval<T> removal;
  removal.start(chain);
  for (std::size_t knot = 1; knot < chain.size(); ++knot) {
    poll_now_and_then(allowance, knot);
    std::optional<std::size_t> condition;
    bool wrong = false;
    if (const std::size_t ties = chain.layout().ties(knot); ties > 1) {
      removal.cross(chain, knot, ties, [&](std::size_t h, std::size_t k, const T& jump) {
        if (sign(jump) != expected_sign(k) && condition.value_or(h) == h) {
          condition = h;
          wrong = wrong || sign(jump) != Sign::unknown;
        }
      });
    }
    if (condition) {
      return Stop{knot, wrong};
    }
  }
  return std::nullopt;
}

/// A section on its interval. Intervals share one where they do in the checker.
struct Part {
  std::shared_ptr<const Reading> reading;
  /// The generators but the constant, with each abs read as one of its sides.
  SectionForm form{};
  Patch patch{};
  /// What each abs is read as.
  std::vector<Expression> folded{};
  std::set<Rational> cuts{};
  bool good = false;
};

/// The parameters and the matrices in one number type.
template <class T>
class Numbers {
public:
  Numbers(const Bindings& bindings, const T& like) : environment_{like} {
    const Description& space = bindings.description();
    for (std::size_t k = 0; k < space.parameter_names.size(); ++k) {
      const Expression value = blurred(bindings.value(k));
      environment_.parameters.push_back({space.parameter_names[k], evaluate_like(value, like),
                                         evaluate_like(value, ExactRational{}).value});
    }
    for (const Connection& connection : space.connections) {
      Matrix<T>& matrix = matrices.emplace_back(Matrix<T>::identity(space.largest_dimension, like));
      for (std::size_t i = 1; i < connection.rows.size(); ++i) {
        for (std::size_t j = 1; j <= i; ++j) {
          matrix(i - 1, j - 1) = value(blurred(connection.rows[i][j]));
        }
      }
    }
    // A parameter of this name comes first, and so hides it.
    environment_.parameters.push_back({"h", like});
  }

  [[nodiscard]] T value(const Expression& constant) const {
    return evaluate(constant, environment_);
  }

  /// With the length of its interval for h. It holds until the next call.
  const Environment<T>& on(const Part& part) {
    if (!part.reading || part.reading->uses_length) {
      environment_.parameters.back().value = value(part.patch.length);
      environment_.parameters.back().rational = rational_value(part.patch.length, environment_);
    }
    return environment_;
  }

  [[nodiscard]] Position<T> position(const Part& part, const T& place) const {
    const T t = place * value(part.patch.length);
    return {value(part.patch.left) + t, t};
  }
  [[nodiscard]] Position<T> position(const Part& part, const Rational& place) const {
    return position(part, constant(environment_.like, place));
  }

  Matrix<T> jets(const Part& part, const Rational& place) {
    return basis_derivatives(part.form, on(part), position(part, place));
  }

  Sign wronskian(const Part& part, const Rational& place) {
    return sign(determinant(wronskian_part(part.form, jets(part, place))));
  }

  LocalBasis<T> basis(const Part& part, const Rational& from, const Rational& to) {
    Transfer<T> transfer = transfer_between(part.form, jets(part, from), jets(part, to));
    transfer.integral = {};
    return local_basis(std::move(transfer));
  }

  const LocalBasis<T>& basis(const Part& part) {
    auto known = bases_.find(&part);
    if (known == bases_.end()) {
      known = bases_.emplace(&part, basis(part, 0, 1)).first;
    }
    return known->second;
  }

  /// Knot removal on the pieces between these places.
  std::optional<Stop> join(const Part& part, const std::vector<Rational>& places,
                           const Allowance& allowance) {
    std::deque<LocalBasis<T>> bases;
    std::vector<const LocalBasis<T>*> pieces(places.size() - 1);
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      poll(allowance);
      pieces[k] = &bases.emplace_back(basis(part, places[k], places[k + 1]));
    }
    return first_stop(smooth_chain(pieces), allowance);
  }

  std::vector<Matrix<T>> matrices;

private:
  Environment<T> environment_;
  std::map<const Part*, LocalBasis<T>> bases_;
};

/// The checker's proof at one precision.
template <IntervalNumber T>
class Rehearsal {
public:
  Rehearsal(const Bindings& bindings, const T& like, double seconds, const Allowance& allowance)
      : space_(bindings.description()), count_(space_.interval_count()), allowance_(allowance),
        like_(like), bits_(2 * std::max(precision(like), 64L)), numbers_(bindings, like),
        exact_(bindings, {.max_bits = 4 * static_cast<std::size_t>(bits_)}), seconds_(seconds) {}

  /// Throws Unsettled.
  Hints run(Verdict verdict) {
    prove_valid();
    Hints hints{bits_};
    if (verdict == Verdict::not_suitable) {
      hints.failure = find_failure();
    } else if (verdict == Verdict::suitable && !is_classical() && find_failure(false)) {
      throw std::logic_error("the rehearsal of a certificate contradicts the verdict");
    }
    for (std::size_t i = 0; i < count_; ++i) {
      if (const std::set<Rational>& cuts = part_of_[i]->cuts; !cuts.empty()) {
        hints.cuts[i].assign(cuts.begin(), cuts.end());
      }
    }
    return hints;
  }

  [[nodiscard]] double seconds_left() const { return seconds_; }

private:
  /// In Python, an operation on intervals takes some microseconds, and more as the bits grow.
  void spend(double operations) {
    seconds_ -= operations * 1e-6 * (3 + std::pow(static_cast<double>(bits_) / 300, 1.6));
    if (seconds_ < 0) {
      refuse("the checker would pass its limit of time; a higher effort allows that");
    }
  }

  /// For evaluations of the generators, each with an elimination.
  void spend_on(const Part& part, std::size_t evaluations, std::size_t order) {
    const std::size_t n = part.form.dimension;
    const auto call = static_cast<std::size_t>(20 * std::sqrt(static_cast<double>(bits_)));
    spend(static_cast<double>(evaluations * (part.reading->calls * call + 2 * n * n * order +
                                             part.reading->operations * order * order + 30)));
  }

  [[nodiscard]] std::size_t wrapped(std::ptrdiff_t interval) const {
    const auto count = static_cast<std::ptrdiff_t>(count_);
    return static_cast<std::size_t>((interval % count + count) % count);
  }
  [[nodiscard]] std::size_t order(std::ptrdiff_t interval) const {
    return space_.section_dimension(wrapped(interval)) - 1;
  }
  [[nodiscard]] std::size_t ties(std::ptrdiff_t knot) const {
    return std::max<std::size_t>(space_.ties[wrapped(knot)], 1) - 1;
  }

  void prove_valid() {
    std::map<std::pair<std::uint32_t, Rational>, Part*> shared;
    std::vector<std::shared_ptr<const Reading>> readings(space_.sections.size());
    part_of_.reserve(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      poll_now_and_then(allowance_, i);
      spend(20);
      prove_matrix(i);
      const Expression left = blurred(space_.knots[i]);
      const Expression length = blurred(space_.knots[i + 1]) - left;
      const std::optional<Rational> exact = exact_.value(length).value;
      const std::pair key{space_.section_of[i], exact.value_or(0)};
      if (const auto known = shared.find(key); known != shared.end()) {
        part_of_.push_back(known->second);
        continue;
      }
      if (sign(numbers_.value(length)) != Sign::positive) {
        throw Unsettled{fmt::format("the checker cannot tell the ends of interval {} apart", i)};
      }
      Part& part = parts_.emplace_back();
      part_of_.push_back(&part);
      part.patch = {&part.form, left, length, i};
      std::shared_ptr<const Reading>& reading = readings[key.first];
      const bool seen = reading && !reading->uses_length;
      if (!seen) {
        reading = std::make_shared<const Reading>(
            read_section(space_.sections[key.first], exact_.on(part)));
      }
      part.reading = reading;
      if (reading->can_shift) {
        part.patch.left = Expression();
        if (exact) {
          shared.emplace(key, &part);
        }
      }
      choose_functions(part);
      spend_on(part, 3, part.form.dimension);
      // A kernel that is shifted to 0 is valid there whatever its length.
      if (!seen || !reading->can_shift || reading->roots.empty() || space_.quasi) {
        prove_smooth(part);
        prove_independent(part);
      }
    }
  }

  void prove_matrix(std::size_t knot) const {
    const std::int32_t number = space_.connection_of[knot];
    for (std::size_t i = 0; number != Description::identity && i + 1 < space_.ties[knot]; ++i) {
      const Matrix<T>& matrix = numbers_.matrices[static_cast<std::size_t>(number)];
      for (std::size_t j = 0; j <= i; ++j) {
        if (!is_defined(matrix(i, j)) || sign(matrix(i, i)) != Sign::positive) {
          throw Unsettled{fmt::format("the checker cannot prove the matrix R{} valid", knot)};
        }
      }
    }
  }

  void choose_functions(Part& part) {
    std::vector<Expression>& generators = part.form.generators;
    generators = part.reading->generators;
    for (std::size_t k = 0; part.reading->has_abs && k < generators.size(); ++k) {
      const Position<T> middle = numbers_.position(part, Rational(1, 2));
      generators[k] = replace_varying_abs(generators[k], [&](const Expression& g) {
        const bool negative = sign(evaluate(g, numbers_.on(part), &middle)) == Sign::negative;
        return part.folded.emplace_back(negative ? -g : g);
      });
    }
    part.form.functions = generators;
    part.form.functions.erase(part.form.functions.begin() +
                              static_cast<std::ptrdiff_t>(part.reading->constant));
    part.form.dimension = part.form.functions.size();
  }

  /// Positive on the piece, but for an exact zero at an end of the interval.
  bool keeps_sign(const Part& part, const Expression& g, const Piece& piece,
                  const Position<T>& over) {
    constexpr std::size_t most_zeros = 8;
    const Series<T> terms = taylor_series({g}, numbers_.on(part), over, most_zeros)[0];
    if (sign(terms[0]) == Sign::positive || (piece.begin > 0 && piece.end < 1)) {
      return sign(terms[0]) == Sign::positive;
    }
    const Position<ExactRational> end = exact_.position(part, Rational(piece.begin == 0 ? 0 : 1));
    const Series<ExactRational> at_end = taylor_series({g}, exact_.on(part), end, most_zeros)[0];
    std::size_t k = 0;
    while (k < most_zeros && sign(at_end.coefficient(k)) == Sign::zero) {
      ++k;
    }
    return sign(terms.coefficient(k)) == expected_sign(piece.begin == 0 ? 0 : k);
  }

  void prove_smooth(Part& part) {
    const auto is_smooth = [&](const Position<T>& place) {
      return std::ranges::all_of(taylor_series(part.form.generators, numbers_.on(part), place, 1),
                                 [](const Series<T>& series) { return is_defined(series); });
    };
    const auto visit = [&](const Piece& piece) {
      spend_on(part, 2, 2);
      const Position<T> over =
          numbers_.position(part, hull(constant(like_, piece.begin), constant(like_, piece.end)));
      const auto is_wide = [&](const Expression& call) {
        return needs_narrow_argument(call.function()) && !call.is_constant() &&
               width_exponent(evaluate(call.left(), numbers_.on(part), &over)) > 5;
      };
      const auto has_wide = [&](const Expression& g) { return any_call(g, is_wide); };
      if (!is_smooth(over) || std::ranges::any_of(part.form.generators, has_wide) ||
          !std::ranges::all_of(
              part.folded, [&](const Expression& g) { return keeps_sign(part, g, piece, over); })) {
        return Step<Piece>::cut(piece.halves());
      }
      if (piece.end < 1) {
        part.cuts.insert(piece.end);
      }
      return Step<Piece>::settled();
    };
    const Position<T> middle = numbers_.position(part, Rational(1, 2));
    const Expression& one = part.form.generators[part.reading->constant];
    if (!is_nonzero(sign(evaluate(one, numbers_.on(part), &middle))) ||
        !is_smooth(numbers_.position(part, Rational(0))) ||
        !is_smooth(numbers_.position(part, Rational(1))) ||
        (part.reading->roots.empty() &&
         !subdivide(Piece{}, {1000, std::min(precision(like_) - 8, 1000L)}, allowance_, visit)
              .complete())) {
      throw cannot_follow(part, space_.quasi ? degenerates : "prove it smooth");
    }
  }

  void prove_independent(Part& part) {
    const auto is_regular = [&](const Rational& place) {
      return part.form.dimension == 0 || is_nonzero(numbers_.wronskian(part, place));
    };
    if (!part.reading->roots.empty() && !is_regular(0)) {
      throw cannot_follow(part, "prove its generators independent");
    }
    if (space_.quasi && !(is_regular(0) && is_regular(1))) {
      throw cannot_follow(part, degenerates);
    }
    for (const Rational& place : {Rational(0), Rational(1), Rational(1, 2), Rational(43, 101)}) {
      if (is_regular(place)) {
        if (!is_integer(place)) {
          part.cuts.insert(place);
        }
        return;
      }
    }
    throw cannot_follow(part, "prove its generators independent");
  }

  static Unsettled cannot_follow(const Part& part, std::string_view step) {
    return {fmt::format("for the section on interval {}, the checker cannot {}",
                        part.patch.interval, step)};
  }

  [[nodiscard]] bool is_classical() const {
    const Spectrum& first = parts_.front().reading->roots;
    const auto is_real_and_rational = [](const auto& entry) {
      return std::ranges::all_of(entry.first, [](const auto& term) {
        return !term.first.first && term.first.second.empty();
      });
    };
    const auto all_parts = [&](auto holds) {
      return std::ranges::all_of(parts_, [&](const Part& p) { return holds(p.reading->roots); });
    };
    return space_.connections.empty() && !first.empty() &&
           (all_parts([](const Spectrum& roots) { return roots.size() == 1; }) ||
            (std::ranges::all_of(first, is_real_and_rational) &&
             all_parts([&](const Spectrum& roots) { return roots == first; })));
  }

  /// Joins pieces that are EC. They start at 0, and need not reach 1.
  std::optional<Witness> join(Part& part, std::vector<Rational> places) {
    std::optional<Stop> stop;
    if (places.size() > 2) {
      spend_on(part, 4 * places.size(), part.form.dimension);
      stop = numbers_.join(part, places, allowance_);
    }
    if (!stop) {
      part.good = places.back() == 1;
      if (part.good) {
        part.cuts.insert(places.begin() + 1, places.end() - 1);
      }
      return std::nullopt;
    }
    places.resize(stop->knot + 2);
    if (!stop->wrong) {
      stop = exact_.join(part, places, allowance_);
    }
    if (stop && stop->wrong) {
      return Witness{"pieces", part.patch.interval, 0, std::move(places)};
    }
    return std::nullopt;
  }

  std::optional<Witness> test_kernel(Part& part) {
    double half_turns = 0;
    for (const auto& [root, multiplicity] : part.reading->roots) {
      T frequency = constant(like_, 0);
      for (const auto& [unit, factor] : root) {
        if (unit.first) {
          T rate = constant(like_, factor);
          if (!unit.second.empty()) {
            rate = rate * taylor_series({part.reading->lines.at(unit.second)}, numbers_.on(part),
                                        numbers_.position(part, Rational(0)), 1)[0]
                              .coefficient(1);
          }
          frequency = frequency + rate;
        }
      }
      half_turns = std::max(half_turns,
                            magnitude(frequency * numbers_.value(part.patch.length) / pi(like_)));
    }
    // If a cut falls on a tie, other cuts may not.
    for (long extra = 1; extra <= 3 && half_turns < 1e15 && !part.good; ++extra) {
      const long count = static_cast<long>(1.25 * half_turns) + extra;
      // No section is good for n half turns.
      const long taken = std::min(count, 2 * static_cast<long>(part.form.dimension) + 6);
      std::vector<Rational> places(static_cast<std::size_t>(taken) + 1);
      for (std::size_t k = 0; k < places.size(); ++k) {
        places[k] = Rational(k) / count;
      }
      if (std::optional<Witness> witness = join(part, std::move(places))) {
        return witness;
      }
    }
    return std::nullopt;
  }

  /// Returns a witness against the section, or else marks it as good if that is proved.
  std::optional<Witness> test_section(Part& part) {
    if (part.form.dimension == 0) {
      part.good = true;
      return std::nullopt;
    }
    if (!part.reading->roots.empty()) {
      return test_kernel(part);
    }
    const Join<T> later = [](const auto&) { return Findings{}; };
    WronskianProof<T> proof(part.patch, numbers_.on(part), later, allowance_);
    const Findings found = proof.run();
    if (found.failure) {
      return Witness{"wronskian", part.patch.interval, 0, {0, found.failure->piece.begin}};
    }
    if (found.open) {
      const Piece& near = found.open->piece;
      for (const long reach : {1L, 1L << 6, 1L << 12}) {
        const Rational place =
            simplest_between(std::max<Rational>(near.begin - reach * near.length(), 0),
                             std::min<Rational>(near.end + reach * near.length(), 1));
        if (exact_.wronskian(part, place) == Sign::zero) {
          return Witness{"wronskian", part.patch.interval, 0, {place}};
        }
      }
    }
    spend_on(part, 2 * proof.cuts().size(), 8 + part.form.dimension * 3 / 2);
    return join(part, proof.cuts());
  }

  template <class U>
  std::optional<Stop> test_window(Numbers<U>& numbers, std::ptrdiff_t begin, std::ptrdiff_t end) {
    Layout layout;
    std::vector<const Matrix<U>*> connections;
    connections.reserve(static_cast<std::size_t>(end - begin));
    for (std::ptrdiff_t i = begin; i < end; ++i) {
      layout.append(order(i), ties(i));
      const std::int32_t number = space_.connection_of[wrapped(i)];
      connections.push_back(number == Description::identity
                                ? nullptr
                                : &numbers.matrices[static_cast<std::size_t>(number)]);
      // The checker needs the Bernstein system even where no jump is tested.
      if (order(i) > 1 && !is_regular(numbers.basis(*part_of_[wrapped(i)]))) {
        return Stop{static_cast<std::size_t>(std::max<std::ptrdiff_t>(i - begin, 1))};
      }
    }
    const auto source = [&](std::size_t k) -> const LocalBasis<U>& {
      return numbers.basis(*part_of_[wrapped(begin + static_cast<std::ptrdiff_t>(k))]);
    };
    return first_stop(Chain<U>(std::move(layout), connections, source, numbers.value({})),
                      allowance_);
  }

  template <class U>
  static bool is_regular(const LocalBasis<U>& basis) {
    return is_defined(basis.right(basis.right.rows() - 1, basis.right.rows() - 1));
  }

  /// The shortest of a few windows that end with `end` in which a jump is wrong.
  std::optional<Witness> wrong_jump(std::ptrdiff_t begin, std::ptrdiff_t end) {
    for (std::ptrdiff_t size = 2; size < 2 * (end - begin); size += size < 8 ? 1 : size) {
      const std::ptrdiff_t first = std::max(end - size, begin);
      std::optional<Stop> stop = test_window(numbers_, first, end);
      if (stop && !stop->wrong) {
        stop = test_window(exact_, first, end);
      }
      if (stop && stop->wrong) {
        spend_on_knots(first, end);
        return Witness{"jump", wrapped(first), stop->knot + 1};
      }
    }
    return std::nullopt;
  }

  void spend_on_knots(std::ptrdiff_t begin, std::ptrdiff_t end) {
    for (std::ptrdiff_t i = begin; i < end; ++i) {
      spend(static_cast<double>(4 * order(i) * order(i) * (ties(i) + 1)));
    }
  }

  /// Tests the runs of good sections in a window. After an open jump it starts again.
  std::optional<Witness> search(std::ptrdiff_t begin, std::ptrdiff_t end,
                                std::optional<Unsettled>& open) {
    for (std::ptrdiff_t restarts = 0; begin < end && restarts < 8; ++restarts) {
      std::ptrdiff_t last = begin;
      while (last < end && part_of_[wrapped(last)]->good) {
        ++last;
      }
      const std::optional<Stop> stop = test_window(numbers_, begin, last);
      if (!stop) {
        begin = last + 1;
        continue;
      }
      const std::ptrdiff_t knot = begin + static_cast<std::ptrdiff_t>(stop->knot);
      if (std::optional<Witness> witness = wrong_jump(begin, std::min(knot + 1, last))) {
        return witness;
      }
      open = {fmt::format("the checker cannot find the sign of a jump at knot {}, which may be a "
                          "tie between irrational numbers",
                          wrapped(knot))};
      begin = knot;
    }
    return std::nullopt;
  }

  /// Empty if all is proved good. The windows are those of the checker.
  std::optional<Witness> find_failure(bool expected = true) {
    std::optional<Unsettled> open;
    for (Part& part : parts_) {
      poll(allowance_);
      if (std::optional<Witness> witness = test_section(part)) {
        return witness;
      }
      if (!part.good) {
        open = cannot_follow(part, "decide whether it is good, which may rest on a tie between "
                                   "irrational numbers");
      }
    }
    const auto count = static_cast<std::ptrdiff_t>(count_);
    for (std::ptrdiff_t core = 0, end = 0; core < count && (expected || !open); core = end) {
      std::ptrdiff_t first = core;
      for (std::size_t starts = order(core) - ties(core); starts < order(core);) {
        --first;
        starts += order(first) - ties(first);
      }
      end = std::min(core + std::max<std::ptrdiff_t>(32, core - first), count);
      while (end < count && ties(end) == order(end)) {
        ++end;
      }
      if (!expected) {
        spend_on_knots(first, end);
      }
      if (std::optional<Witness> witness = search(first, end, open)) {
        return witness;
      }
    }
    if (open) {
      throw Unsettled{open->cause};
    }
    if (expected) {
      throw std::logic_error("the rehearsal of a certificate contradicts the verdict");
    }
    return std::nullopt;
  }

  const Description& space_;
  std::size_t count_;
  const Allowance& allowance_;
  T like_;
  /// Of the checker.
  long bits_;
  Numbers<T> numbers_;
  Numbers<ExactRational> exact_;
  double seconds_;
  std::deque<Part> parts_;
  std::vector<Part*> part_of_;
};

void require_clear_constants(const Bindings& bindings) {
  const Description& space = bindings.description();
  const auto require_all = [&](const std::vector<Expression>& expressions) {
    for (const Expression& expression : expressions) {
      require_clear_domains(expression, bindings);
    }
  };
  for (std::size_t k = 0; k < space.parameter_names.size(); ++k) {
    require_clear_domains(bindings.value(k), bindings);
  }
  require_all(space.knots);
  for (const Section& section : space.sections) {
    require_all(section.generators);
  }
  for (const Connection& connection : space.connections) {
    std::ranges::for_each(connection.rows, require_all);
  }
}

} // namespace

Hints find_hints(const Space& space, Verdict verdict, double& seconds, const Allowance& allowance) {
  const Bindings bindings(space);
  require_clear_constants(bindings);
  std::string cause;
  const auto attempt = [&](const auto& like) -> std::optional<Hints> {
    Rehearsal rehearsal(bindings, like, seconds, allowance);
    try {
      Hints hints = rehearsal.run(verdict);
      seconds = rehearsal.seconds_left();
      return hints;
    } catch (const Unsettled& step) {
      cause = step.cause;
    } catch (const UndecidedError&) {
      if (cause.empty()) {
        throw;
      }
      refuse(cause + "; more bits would take it past its limit of time");
    }
    return std::nullopt;
  };
  std::optional<Hints> hints = attempt(Ball());
  for (long bits = 128; !hints && bits <= most_bits; bits *= 2) {
    hints = attempt(MpInterval(bits));
  }
  if (!hints) {
    refuse(fmt::format("{}; up to {} bits were tried", cause, most_bits));
  }
  return std::move(*hints);
}

} // namespace ecspline::detail::certificate
