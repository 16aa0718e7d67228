// The ways from a class with conversion operators to Exact that built against 1.0.0 or 1.1.0.
#include <ecspline/ecspline.hpp>

#include <atomic>
#include <climits>

namespace {

using ecspline::Exact;

struct Metres {
  double value;
  operator double() const { return value; }
};

struct Setting {
  operator double() const { return 0.5; }
  operator std::string() const { return "1/3"; }
};

struct Fraction {
  operator double() const { return 0.25; }
  operator Exact() const { return "1/4"; }
};

int chosen(double /*value*/) {
  return 1;
}

[[maybe_unused]] int chosen(const Exact& /*value*/) {
  return 2;
}

} // namespace

int main() {
  const Exact braced = {Metres{0.1}};
  std::atomic<long long> wide{LLONG_MAX};
  const Exact whole = {wide};
  const std::vector<Exact> knots{{Metres{0}}, {Metres{2.5}}};
  const bool holds = braced.text() == "0.1" && whole.text() == "9223372036854775807" &&
                     knots.at(1).text() == "2.5" && Exact(Setting{}).text() == "0.5" &&
                     Exact(Fraction{}).text() == "0.25" && chosen(Metres{1}) == 1;
  return holds ? 0 : 1;
}
