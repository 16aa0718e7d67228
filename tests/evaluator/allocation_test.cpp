// A program of its own, since it replaces the global operator new.

#include "basis/support.hpp"

#include <ecspline/evaluator.hpp>

#include <cstdlib>
#include <new>

namespace {
std::size_t allocations = 0;
}

[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size == 0 ? 1 : size);
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* const memory = operator new(size, std::nothrow)) {
    return memory;
  }
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

namespace ecspline::test {
namespace {

template <class Real>
void expect_no_allocation(const Space& space) {
  const std::size_t at_start = allocations;
  const Evaluator<Real> evaluator(space, {.max_derivative = 1});
  BOOST_TEST(allocations > at_start); // Or nothing is being counted.

  const std::vector<Real> points{2.5, 0, 0.25, 0.375, 3, 1, 1.75, 2};
  std::vector<std::size_t> first(points.size());
  std::vector<Real> values(points.size() * evaluator.size());
  const std::size_t before = allocations;
  for (const Side side : {Side::automatic, Side::left, Side::right}) {
    for (const int derivative : {0, 1}) {
      evaluator.approx(points, first, values, {derivative, side});
      for (const Real& x : points) {
        evaluator.approx(x, std::span(values).first(evaluator.size()), {derivative, side});
      }
    }
  }
  const std::size_t after = allocations;
  BOOST_TEST(after == before);
}

} // namespace

BOOST_AUTO_TEST_CASE(evaluation_allocates_nothing) {
  for (const char* section : {"1, x, x^2, x^3", "1, x, x^2, cosh(9x), sinh(9x)", "1, 1/(1+x)"}) {
    const Space space = space_of({0, 1, 2, 3}, section, 1);
    expect_no_allocation<double>(space);
    expect_no_allocation<float>(space);
  }
}

} // namespace ecspline::test
