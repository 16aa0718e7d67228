#pragma once

#include "criterion/cascade.hpp"

#include <memory>

namespace ecspline::detail {

/// Checks one space for changing values of its parameters. While only connection matrices change,
/// it keeps the sections' proofs and local bases, and a check in doubles allocates nothing.
class Session {
public:
  Session(Space space, std::vector<Stage> stages, Allowance allowance = {},
          Method method = Method::automatic);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  void set(std::string_view name, const Exact& value);
  [[nodiscard]] const Space& space() const;

  /// Both throw InputError for invalid values, and set their own FloatGuard.
  CheckResult check();
  /// Faster for a space that is not suitable, as no reason is sought.
  Verdict verdict();

private:
  struct Doubles;
  enum class Wanted : std::uint8_t { verdict, reason };

  /// Builds the instance, or validates what has changed in it.
  void update();
  Outcome decide(Wanted wanted);
  /// Has no finding if doubles decided at once.
  Outcome by_crossings(bool try_shortcut);
  Outcome by_cascade(Test test, Wanted wanted);
  Outcome with_levels(Outcome crossings, Wanted wanted);

  /// Holds the values while there is no instance.
  Space space_;
  std::vector<Stage> stages_;
  Allowance allowance_;
  Method method_;
  std::optional<Instance> instance_;
  std::optional<Outcome> sections_;
  std::unique_ptr<Doubles> doubles_;
  bool connections_changed_ = false;
};

} // namespace ecspline::detail
